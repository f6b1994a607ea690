import pytest

from corpusmith.storage.batching import write_behind
from corpusmith.storage.store import Store


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "corpus.db", is_new=True)
    yield store
    store.close()


def test_a_batch_that_fails_is_undone_and_none_after_it_is_written(store):
    def write(name):
        store.remember(name, 1)
        if name == "second":
            raise OSError("no space")

    with pytest.raises(OSError, match="no space"):
        write_behind(store, write, ["first", "second", "third"])
    assert list(map(store.recall, ["first", "second", "third"])) == [1, None, None]


def test_inside_a_transaction_the_batches_are_part_of_it(store):
    with store.transaction():
        write_behind(store, lambda name: store.remember(name, 1), ["first"])
        assert store.recall("first") == 1
