from dataclasses import replace

import pytest

from corpusmith.core.document import Document, Drop, Incoming, Outcome, Page, Paragraph
from corpusmith.core.progress import SILENT
from corpusmith.core.reasons import UNREADABLE
from corpusmith.pipeline.run import Run
from corpusmith.pipeline.status import corpus_status, dropped_words, list_dropped
from corpusmith.storage.texts import Stage
from corpusmith.workers.executor import InProcess
from tests.intake import take_in


def add(workspace, file="", **texts):
    incoming = [
        Incoming(key, text if isinstance(text, Drop) else raw(text), file)
        for key, text in texts.items()
    ]
    return take_in(workspace.texts, incoming, "file")


def raw(text):
    return Document({"title": text}, [Paragraph(text)])


def shout(document):
    if document.text == "trip":
        raise KeyError("a library's fault")
    return Outcome(replace(document, paragraphs=[Paragraph(document.text.upper())]))


@pytest.fixture
def clean(workspace):
    run = Run(workspace, InProcess(), SILENT)

    def apply(settings="one"):
        workspace.texts.pass_through(Stage.EXTRACT)
        return run.apply(Stage.CLEAN, "Cleaning", settings, lambda text: shout)

    return apply


def test_only_what_changed_is_done(workspace, clean):
    add(workspace, first="a", second="b")
    assert (clean(), clean()) == (2, 0)
    report = add(workspace, first="a", second="c")
    assert (report.unchanged, report.changed, clean()) == (1, 1, 1)
    assert workspace.texts.document(2, Stage.CLEAN).text == "C"
    assert clean("other settings") == 2


def test_replaced_content_is_not_kept(workspace, clean):
    for text in "abc":
        add(workspace, first=text)
        clean()
    assert workspace.store.scalar("SELECT count(*) FROM contents") == 2


def test_a_text_that_trips_the_work_is_dropped_and_can_be_shown(workspace, clean):
    add(workspace, bad="trip", good="b")
    clean()
    (drop,) = list_dropped(workspace)
    assert (drop.source, drop.reason) == ("bad", "failed")
    assert dropped_words(workspace, drop) == "trip"
    assert workspace.texts.document(2, Stage.CLEAN).text == "B"


def test_an_edited_field_survives_a_new_version_of_the_text(workspace):
    add(workspace, first="a")
    workspace.store.execute("UPDATE fields SET edited = 'Mine'")
    add(workspace, first="b")
    assert workspace.store.execute("SELECT found, value FROM fields").fetchall() == [("b", "Mine")]


def test_a_text_that_left_its_file_is_dropped_unless_the_file_is_broken(workspace):
    add(workspace, "file", first="a", second="b")
    broken = add(workspace, "file", first="a", file_itself=Drop(UNREADABLE, "line 9"))
    assert (broken.removed, broken.errors) == (0, ("line 9",))
    assert add(workspace, "file", first="a").removed == 1
    assert corpus_status(workspace).dropped == {"removed from its file": 1}


def test_an_erased_text_is_not_taken_in_again(workspace):
    add(workspace, first="a")
    workspace.texts.erase(1)
    assert add(workspace, first="a").skipped == {"erased": 1}
    assert workspace.store.scalar("SELECT count(*) FROM contents") == 0


def test_a_page_that_changes_back_between_builds_keeps_its_title(workspace):
    def extract():
        run = Run(workspace, InProcess(), SILENT)
        run.apply(Stage.EXTRACT, "", "one", lambda text: lambda page: Outcome(raw("Title")))

    def fetch(data):
        take_in(workspace.texts, [Incoming("url", Page(data, "text/html"))], "crawl")

    fetch(b"first")
    extract()
    fetch(b"second")
    fetch(b"first")
    extract()
    assert workspace.store.scalar("SELECT value FROM fields WHERE name = 'title'") == "Title"


def test_a_result_that_is_made_stale_during_a_build_is_done_by_the_next(workspace, clean):
    add(workspace, first="a")
    clean()
    add(workspace, second="b")

    def work_for(text):
        workspace.texts.invalidate(1, Stage.CLEAN)
        return shout

    workspace.texts.pass_through(Stage.EXTRACT)
    assert Run(workspace, InProcess(), SILENT).apply(Stage.CLEAN, "", "one", work_for) == 1
    assert (clean(), clean()) == (1, 0)


def test_a_text_that_trips_its_batch_is_dropped_alone(workspace):
    add(workspace, first="a", bad="trip", last="b")
    workspace.texts.pass_through(Stage.EXTRACT)
    Run(workspace, InProcess(), SILENT).apply(
        Stage.CLEAN, "", "one", lambda text: shout, together=lambda _, own: list(map(shout, own))
    )
    assert [drop.source for drop in list_dropped(workspace)] == ["bad"]
    assert [workspace.texts.document(text, Stage.CLEAN).text for text in (1, 3)] == ["A", "B"]
