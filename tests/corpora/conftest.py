"""Ways to read a file that a test has just written."""

import pytest

from corpusmith.corpora.read_files import read_paths
from corpusmith.corpora.source import ReadOptions


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Writes a file into a folder of its own, and returns what is read from it."""

    def run(content, name="sample", **options):
        path = tmp_path_factory.mktemp("read") / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_paths([path], ReadOptions(**options)))

    return run


@pytest.fixture(scope="session")
def read_one(read):
    """The page, document or drop of a file that gives just one."""

    def run(*arguments, **options):
        (incoming,) = read(*arguments, **options)
        return incoming.content

    return run


@pytest.fixture(scope="session")
def read_shared(shared):
    return lambda name, **options: list(read_paths([shared / name], ReadOptions(**options)))
