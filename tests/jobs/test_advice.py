"""Advice for the command line is reworded on pages."""

import ast
import re
from pathlib import Path

import pytest

import corpusmith
from corpusmith.jobs import advice

SOURCES = """
    corpora/readers/records.py corpora/translations/tables.py corpora/transcripts/elan.py
    corpora/interlinear/toolbox.py corpora/service/tiers.py corpora/service/release.py
    corpora/service/export.py crawler/service/crawl.py query/service/searcher.py
"""
COMPOSED = [
    "No tagger: words have no tags. To get one: corpusmith tagger fetch Manx-Cadhan --corpus a",
    "/srv/my library/manx/.uploads/a b.docx: is damaged.",
]


def test_every_pattern_still_fits_a_message_and_leaves_no_command():
    package = Path(corpusmith.__file__).parent
    trees = (ast.parse((package / name).read_text(encoding="utf-8")) for name in SOURCES.split())
    nodes = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    messages = [*COMPOSED, *(str(node.value) for node in nodes)]
    for pattern in advice.FOR_PAGES:
        fitting = [message for message in messages if re.search(pattern, message)]
        assert fitting, pattern
        for message in fitting:
            assert not re.search(r"--|corpusmith |\.toml|\.uploads", advice.for_pages(message))


@pytest.mark.parametrize("message", ["a--b.txt: is empty.", "corpus.toml, line 3: no such key."])
def test_other_messages_stay_as_they_are(message):
    assert advice.for_pages(message) == message
