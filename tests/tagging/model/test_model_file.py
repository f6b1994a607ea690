from dataclasses import replace

import numpy as np
import pytest

from corpusmith.core.errors import InputError, VersionError
from corpusmith.tagging.model.model_file import load_model, save_model

SIGNATURE = b"Corpusmith tagger\n"


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        (lambda data: data[: len(data) // 2], InputError, "damaged"),
        (lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:], InputError, "damaged"),
        (lambda data: SIGNATURE, InputError, "damaged"),
        (lambda data: b"", InputError, "not a tagger model"),
        (lambda data: SIGNATURE + b"\0\3" + data[len(SIGNATURE) + 2 :], VersionError, "version 3"),
    ],
)
def test_a_damaged_or_newer_model_is_refused(toy_model, tmp_path, change, error, message):
    (tmp_path / "model").write_bytes(change(toy_model.read_bytes()))
    with pytest.raises(error, match=message):
        load_model(tmp_path / "model")


def test_a_model_whose_numbers_point_outside_its_arrays_is_refused(toy_model, tmp_path):
    model = load_model(toy_model)
    weights = model.weights._replace(atoms=model.weights.atoms + 999)
    save_model(replace(model, weights=weights), tmp_path / "model")
    with pytest.raises(InputError, match="damaged"):
        load_model(tmp_path / "model")


def test_a_feature_with_more_weights_than_there_are_atoms_is_refused(toy_model, tmp_path):
    model, size = load_model(toy_model), 1 << 17
    row = np.array([0, size], np.int32), np.zeros(size, np.uint16), np.ones(size, np.float32)
    weights = model.weights._make([*row, *model.weights[3:]])
    save_model(replace(model, keys=model.keys[:1], weights=weights), tmp_path / "model")
    with pytest.raises(InputError, match="damaged"):
        load_model(tmp_path / "model")
