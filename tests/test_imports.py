"""What import-linter cannot say: no circle among files, and a quick start."""

import subprocess
import sys
from graphlib import TopologicalSorter

import grimp
import pytest


def test_no_files_import_each_other_in_a_circle():
    graph = grimp.build_graph("corpusmith", exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    # The sorter raises CycleError, which names the files.
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports) > 400


def loaded_by(*arguments):
    script = (
        "import atexit, sys; from corpusmith.cli.main import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main(sys.argv[1:])"
    )
    finished = subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)], capture_output=True, check=True
    )
    return set(finished.stderr.decode().split())


HEAVY = {"sqlite_utils", "numba", "scrapy", "fastapi", "trafilatura", "openpyxl", "lxml"}


def test_the_help_loads_no_heavy_library():
    assert loaded_by("--help") & {*HEAVY, "numpy"} == set()


@pytest.mark.parametrize("query", ["dog", '[word="dog"]'])
def test_a_query_loads_no_heavy_library(cli, tmp_path, query):
    (tmp_path / "in.vrt").write_text("<text>\nold\ndog\n</text>\n", encoding="utf-8")
    cli("new", tmp_path / "c", "--lang", "und", tmp_path / "in.vrt", "--workers", "0")
    loaded = loaded_by("query", tmp_path / "c", query)
    assert "numpy" in loaded
    assert loaded & HEAVY == set()
