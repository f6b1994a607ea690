"""The answers of the real CQP."""

import hashlib
import json

import pytest

from corpusmith.core.errors import QueryError


def records(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def digest(lines):
    return hashlib.sha256("".join(f"{line}\n" for line in lines).encode()).hexdigest()


def test_every_recorded_query_gives_cqps_hits(shared, treebanks):
    wrong = []
    for case in records(shared / "cqp/cases.jsonl"):
        hits = treebanks[case["corpus"]].select().query(case["query"], strategy=case["strategy"])
        dump = digest(f"{first}\t{last}" for first, last in zip(*hits.positions(), strict=True))
        targets = digest(hits.targets())
        if dump != case["sha256"] or targets != case.get("target_sha256", targets):
            wrong.append((case["query"], case["strategy"], len(hits), case["count"]))
    assert wrong == []


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ('a:[upos="DET"]? b:[upos="NOUN"] :: a.word!=b.word', 690),
        ('a:[upos="DET"]? [upos="NOUN"] :: a.word!="an"', 328),
        ('[word="[[:upper:]]+"%c]', 8664),
        ('[upos="DET" -> word="an" -> lemma="x"]', 465),
        (r'[word=".*(.)\g{1}.*"]', 554),
        (r'[word="\141gus"]', 225),
        ("/region[s]", 451),
    ],
)
def test_rarer_notation_gives_cqps_counts(treebanks, query, count):
    assert len(treebanks["ga"].select().query(query)) == count


def test_every_bad_query_is_refused_with_a_caret_and_a_hint(shared, treebanks):
    for case in records(shared / "cqp/errors.jsonl"):
        with pytest.raises(QueryError) as raised:
            treebanks[case["corpus"]].select().query(case["query"])
        _, shown, caret, hint = str(raised.value).splitlines()
        assert (shown.strip(), caret.strip()) == (case["query"], "^")
        assert len(hint) > 10
