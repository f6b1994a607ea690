"""A small corpus whose texts count as built, with no build."""

from datetime import date

import pytest

from corpusmith.core.document import Document, Incoming, Span
from corpusmith.metadata.service import Metadata
from corpusmith.rights.service.permissions import Permissions
from corpusmith.storage.texts import Stage
from tests.intake import take_in


@pytest.fixture
def add(workspace):
    """Adds a text, or replaces the one with that key."""

    def add_text(key, words=None, spans=None, speakers=None, **fields):
        # Texts with the same words would be barred together.
        words = f"one two three {key} ." if words is None else words
        document = Document(fields, columns={"word": words.split()}, spans=spans or {})
        take_in(workspace.texts, [Incoming(key, document, speakers=speakers or {})], "file")
        for stage in list(Stage)[1:]:
            workspace.texts.pass_through(stage)

    return add_text


@pytest.fixture
def three(add):
    """Texts 1 to 3, of four words each."""
    add(
        "a",
        id="a",
        title="Rain",
        author="Ana Lima",
        date="1987-03-14",
        site="news.test",
        genre="news",
    )
    add("b", id="b", title="Éire", date="1990", site="www.news.test", genre="news")
    add("c", id="c", title="Sun", site="blog.test", genre="blog", publisher="Blog House")


@pytest.fixture
def talks(add):
    """Two transcripts that both have a "spk1"."""
    turns = [
        Span(0, 4, {"who": "spk1", "start": "0", "end": "2.5"}),
        Span(4, 6, {"who": "Nóra Breathnach", "start": "2.5", "end": "3"}),
        Span(6, 7, {"who": "spk1", "start": "3", "end": "4"}),
    ]
    add(
        "first",
        "dia dui- duit , a Sheáin slán",
        {"u": turns, "fragment": [Span(1, 2)]},
        {"spk1": {"name": "Seán Ó Murchú", "sex": "m", "school": "Scoil Mhuire"}},
        id="sean-1",
        title="Agallamh le Seán",
        topic="fishing",
    )
    add("second", "tá sé", {"u": [Span(0, 2, {"who": "spk1"})]}, id="two")


@pytest.fixture
def metadata(workspace):
    return Metadata(workspace, "first editor")


@pytest.fixture
def rights(workspace):
    return Permissions(workspace, "first editor")


@pytest.fixture
def configure(workspace):
    def write(toml, language="und"):
        workspace.settings_path.write_text(f'language = "{language}"\n{toml}', encoding="utf-8")

    return write


@pytest.fixture
def travel(monkeypatch):
    """Sets the day that views and edits take for today."""

    def to(day):
        class Then(date):
            @classmethod
            def today(cls):
                return date.fromisoformat(day)

        monkeypatch.setattr("corpusmith.rights.visibility.date", Then)
        monkeypatch.setattr("corpusmith.rights.service.views.date", Then)

    return to
