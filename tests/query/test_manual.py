"""Every example in the manual of the query language finds what the manual says."""

import re
from pathlib import Path

MANUAL = Path(__file__).parents[2] / "docs" / "queries.md"


def examples(manual):
    for table in re.findall(r"^\| query \| hits .*\n.*\n((?:\|.*\n)+)", manual, re.MULTILINE):
        for row in table.splitlines():
            query, hits = (cell.strip() for cell in re.split(r"(?<!\\)\|", row)[1:3])
            yield query.strip("`").replace("\\|", "|"), hits


def test_the_examples_have_the_hits_that_are_shown(shelf, cli, tmp_path):
    manual = MANUAL.read_text(encoding="utf-8")
    vertical = tmp_path / "examples.vrt"
    vertical.write_text(re.search(r"```xml\n(.*?)```", manual, re.DOTALL)[1], encoding="utf-8")
    cli("add", shelf.folder, vertical, "--columns", "word,lemma,upos,feats")
    shelf.build()
    shown = dict(examples(manual))
    assert len(shown) > 45
    assert {query: "; ".join(shelf.nodes(query)) for query in shown} == shown


def test_the_tree_queries_have_the_hits_that_are_shown(shelf, cli, tmp_path):
    manual = MANUAL.with_name("trees.md").read_text(encoding="utf-8")
    vertical = tmp_path / "meals.vrt"
    vertical.write_text(re.search(r"```xml\n(.*?)```", manual, re.DOTALL)[1], encoding="utf-8")
    cli("add", shelf.folder, vertical, "--columns", "word,lemma,upos,head,deprel")
    shelf.build()
    shown = dict(examples(manual))
    assert len(shown) > 10
    assert {query: "; ".join(shelf.nodes(query)) for query in shown} == shown
