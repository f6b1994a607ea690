import pytest

from corpusmith import Tagger
from tests.tagging import toy


@pytest.fixture(scope="session")
def toy_model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    Tagger.train(toy.write(folder / "toy.conllu"), out=folder / "toy.model")
    return folder / "toy.model"
