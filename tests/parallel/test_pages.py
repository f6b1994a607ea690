"""Parallel text in the browser."""

import re

import pytest

from corpusmith.core.progress import SILENT
from corpusmith.corpus import workspace_of
from corpusmith.jobs.steps import Work
from corpusmith.library.pairs import pair_step
from tests.parallel.bitext import PAIRS, add_pairs, built_pairs, pairs_of, side_of
from tests.web.conftest import Client


@pytest.fixture
def owner(corpus):
    with Client(workspace_of(corpus)) as client:
        yield client


def test_a_count_of_translations_leads_to_lines_with_both_sides(owner):
    listed = owner.get("/translations", params={"q": "ci", "to": "en"}).text
    address = re.search(r'<a href="([^"]+)">12</a>', listed)[1]
    assert owner.get(address.replace("&amp;", "&")).text.count("The <mark>dog</mark> is") == 12
    found = owner.ask("query", q="ci", translated="eating today", translated_in="en")
    assert [hit["translations"]["en"]["linked"] for hit in found["hits"]] == [["dog"]]
    assert owner.ask("query", q="ci", not_translated="Katze")["total"] == 1
    assert "/desk/translations/en/1?at=1#current" in owner.get("/hit", params={"q": "ci"}).text


def test_an_alignment_is_mended_at_the_desk(owner, corpus):
    assert "/desk/translations/en/1" in owner.get("/desk/translations", params={"to": "en"}).text
    stamp = re.search(r'"stamp" value="(\w+)"', owner.get("/desk/translations/en/1").text)[1]
    form = {"stamp": stamp, "original": [0, 1], "translation": [0]}
    assert "mended by" in owner.submit("/desk/translations/en/1", form).text
    assert pairs_of(corpus)[0] == (f"{PAIRS[0][0]} {PAIRS[1][0]}", PAIRS[0][1])
    assert "has changed meanwhile" in owner.submit("/desk/translations/en/1", form).text
    assert owner.get("/desk/translations/en/3").status_code == 400


def test_the_desk_serves_each_languages_translations_to_editors_only(owner, corpus):
    assert 'href="/t/en/desk/texts/2"' in owner.get("/t/en/desk").text
    assert owner.get("/t/en/api/query", params={"q": "zzhound"}).json()["total"] == 1
    assert owner.get("/t/fr/desk").status_code == 404
    corpus.rights.set("open", where={})
    side_of(corpus).rights.set("open", where={"id": "a"})
    workspace_of(corpus).change_setting(("web", "context"), 1)
    with Client(workspace_of(corpus), public=True) as visitor:
        assert visitor.get("/t/en/").status_code == 404
        assert visitor.get("/desk/translations").status_code in (303, 403)
        for path in ("/", "/translations", "/hits", "/api/query", "/api/translations"):
            shown = visitor.get(path, params={"q": "ci"}).text
            assert "dog" in shown
            assert not re.search("zzhound|Hund|sleeping", shown)


def test_a_translation_stays_text_on_every_page(empty, tmp_path):
    add_pairs(empty, tmp_path, "a", [(PAIRS[0][0], "The dog <img/src=x> sleeps.")])
    empty.build(workers=0)
    with Client(workspace_of(empty)) as owner:
        for path in ("/?q=ci", "/hit?q=ci", "/desk/translations/en/1"):
            shown = owner.get(path).text
            assert "&lt;" in shown
            assert "<img" not in shown


@pytest.mark.parametrize("count", [1, 2])
def test_uploaded_files_are_paired_and_then_deleted(empty, tmp_path, count):
    sides = ({f"{n}.txt": PAIRS[n][side].encode() for n in range(count)} for side in (0, 1))
    workspace = workspace_of(empty)
    step = pair_step(workspace, (), "eng", *sides, "auto")
    assert step.run(Work(workspace, SILENT, tmp_path, False))["new"] == count
    assert built_pairs(empty) == PAIRS[:count]
    assert not list(workspace.uploads_folder.iterdir())
