"""Loads py3langid's model as arrays.

Its own file takes most of a second to unpack, in every worker. So a copy is kept in the user's
cache: a checksummed Zstandard frame for each array, in MessagePack. It is named for the model's
content and this layout, and one that is damaged or cannot be written is done without.
"""

import os
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from corpusmith.core.compiling import cache_folder
from corpusmith.core.compression import ZstdError, compress_with_checksum, decompress_large
from corpusmith.core.fingerprint import fingerprint

ModelArrays = dict[str, NDArray[Any]]

SCALE = 1024
"""The model's float16 weights are exact as int16 at this scale, and are far quicker to widen."""
LEAST_WEIGHT = -31
_VERSION = 1
_LARGEST = 1 << 28

_Copy = dict[str, tuple[str, list[int], bytes]]
"""By name, each array's type, shape and content."""


def model_arrays() -> ModelArrays:
    path = cache_folder() / f"languages-{fingerprint(_VERSION, _model_files())}"
    with suppress(OSError, ValueError, msgspec.DecodeError, ZstdError):
        copy = msgspec.msgpack.decode(path.read_bytes(), type=_Copy)
        return {
            name: np.frombuffer(decompress_large(data, _LARGEST), kind).reshape(shape)
            for name, (kind, shape, data) in copy.items()
        }
    arrays = _from_py3langid()
    with suppress(OSError):
        _save(arrays, path)
    return arrays


def _model_files() -> list[Path]:
    spec = find_spec("py3langid")
    return sorted(Path(spec.origin).parent.glob("data/*")) if spec and spec.origin else []


def _from_py3langid() -> ModelArrays:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    model = LanguageIdentifier.from_model_file(MODEL_FILE)
    every_float16 = np.arange(1 << 16).astype(np.uint16).view(np.float16)
    scaled = (np.nan_to_num(every_float16).clip(LEAST_WEIGHT, 0) * SCALE).astype(np.int16)
    weights = model.nb_ptc.view(np.int16)
    for rows in np.array_split(weights, 100):
        rows[:] = scaled.take(rows.view(np.uint16))
    return {
        "codes": np.array(model.nb_classes),
        "weights": weights,
        "moves": np.asarray(model.tk_nextmove),
        "rows": np.array(model.tk_row, np.intp) << 8,
        "outputs": np.array(model.tk_output, np.intp),
    }


def _save(arrays: ModelArrays, path: Path) -> None:
    copy = {
        name: (own.dtype.str, own.shape, compress_with_checksum(own.data, 1))
        for name, own in arrays.items()
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    # Several workers may be writing it at once.
    scratch = path.with_suffix(f".{os.getpid()}")
    try:
        scratch.write_bytes(msgspec.msgpack.encode(copy))
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
