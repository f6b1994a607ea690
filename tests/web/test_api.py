"""The JSON API, as the owner uses it. Expected values are read off the texts in conftest.py."""

import pytest
import schemathesis
from hypothesis import given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from corpusmith.web.app import create_app


def nodes(answer):
    return [hit["node"] for hit in answer["hits"]]


def test_a_query_gives_its_total_and_a_page_of_hits(owner):
    answer = owner.ask("query", q='[upos="ADJ"] "cat"', limit=2, offset=1, context=1)
    assert answer["total"] == 4
    assert [(hit["id"], hit["left"], hit["node"], hit["right"]) for hit in answer["hits"]] == [
        ("free", "the", "old cat", "sits"),
        ("later", "a", "grey cat", "sat"),
    ]
    assert answer["hits"][0]["tokens"][0] == {"word": "old", "lemma": "old", "upos": "ADJ"}


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({"q": "CATS"}, ["Cats"]),
        ({"q": "CATS", "match_case": True}, []),
        ({"q": "cafe"}, ["cafe"]),
        ({"q": "CAFE", "ignore_diacritics": True}, ["café", "cafe"]),
        ({"q": "CAFE", "ignore_diacritics": True, "match_case": True}, []),
        ({"q": '"CATS"%c', "match_case": True}, ["Cats"]),
        ({"q": "sit", "sort": "node", "reverse": True, "where": "id=free"}, ["sits", "sit", "sat"]),
        ({"q": "sit", "near": "old", "distance": 2}, ["sat", "sits"]),
        ({"q": "sit", "not_near": "old", "distance": 2, "subcorpus": "news"}, ["sit"]),
        ({"q": "sit", "subcorpus": "news", "rest": True}, ["sat", "sat"]),
        ({"q": '"sat"', "sample": 2, "limit": ""}, ["sat", "sat"]),
    ],
)
def test_switches_filters_and_parts(owner, parameters, expected):
    assert nodes(owner.ask("query", **parameters)) == expected


def test_a_bad_query_is_answered_with_its_cause_and_place(owner):
    answer = owner.get("/api/query", params={"q": '"a" [lema="x"]'})
    assert answer.status_code == 400
    assert answer.json()["position"] == 5
    assert "lema" in answer.json()["error"]
    assert '"lemma"' in answer.json()["hint"]


@pytest.mark.parametrize(
    "query",
    [
        "",
        "q=a&limit=1001",
        "q=a&offset=-1",
        "q=a&where=genre",
        "q=a&context=201",
        "q=" + "a" * 10_001,
    ],
)
def test_bad_parameters_are_named(owner, query):
    answer = owner.get(f"/api/query?{query}")
    assert (answer.status_code, bool(answer.json()["error"])) == (400, True)


@pytest.mark.parametrize(
    ("route", "parameters", "first"),
    [
        ("frequencies", {"q": "sit"}, {"values": ["sat"], "count": 3}),
        ("frequencies", {"q": "old", "at": "-1"}, {"values": ["the"], "count": 3}),
        ("frequencies", {"where": "id=free", "by": "lemma"}, {"values": ["cat"], "count": 3}),
        ("ngrams", {"where": "id=free", "size": 3}, {"values": ["the old cat"], "count": 2}),
        ("collocations", {"q": "old", "left": 0, "right": 1}, {"value": "cat", "count": 3}),
        ("keywords", {"where": "genre=zzgenre"}, {"value": "zzsecret", "count": 700}),
        ("keywords", {"q": "grey"}, {"value": "a", "count": 2}),
        ("distribution", {"q": '"sat"'}, {"value": "news", "count": 1, "tokens": 19}),
    ],
)
def test_each_row_of_a_statistic_has_the_query_for_its_count(owner, route, parameters, first):
    rows = owner.ask(route, **parameters)["rows"]
    assert first.items() <= rows[0].items()
    for row in (row for row in rows if row["count"]):
        found = owner.ask("query", q=row["query"], where=parameters.get("where", ""))
        assert found["total"] == row["count"]


def test_years_come_from_dates_and_those_with_no_hit_are_listed(owner):
    rows = owner.ask("distribution", q='"sat"', by="year")["rows"]
    assert [(row["value"], row["count"], row["tokens"]) for row in rows] == [
        ("1888", 0, 704),
        ("2019", 1, 13),
        ("2021", 2, 610),
    ]
    assert owner.ask("query", q=rows[2]["query"])["total"] == 2


def test_a_sketch_finds_the_adjective_of_a_noun(owner):
    relations = owner.ask("sketch", lemma="cat")["relations"]
    assert ("old", 3) in {(p["value"], p["count"]) for r in relations for p in r["collocates"]}


def test_collocates_are_expected_by_the_window_or_by_the_hits(owner):
    by_window, by_hits = (
        owner.ask("collocations", q="old", **asked)["rows"][0]
        for asked in ({}, {"expected": "hits"})
    )
    assert by_window["count"] == by_hits["count"] == by_hits["observed"]
    assert by_window["expected"] > by_hits["expected"]
    assert by_window["mi"] < by_hits["mi"]


def test_a_query_with_no_hits_says_why(owner):
    assert 'there is "cat"' in owner.ask("query", q='[lemma="CAT"]')["notes"][0]


def test_analyses_and_paradigms(client_of, turkish):
    client = client_of(turkish)
    assert client.ask("analyse", word="evlerde")["analyses"][0]["lemma"] == "ev"
    paradigm = client.ask("paradigm", lemma="ev", upos="NOUN", feats="Case=Loc", limit=1)
    assert ([form["word"] for form in paradigm["forms"]], paradigm["more"]) == (["evde"], True)


def test_an_edit_shows_in_the_next_query_and_a_stale_one_is_refused(owner):
    (text,) = owner.ask("texts", where="id=free")["rows"]
    address, seen = f"/api/texts/{text['text']}", text["seen"]
    assert owner.patch(address, json={"fields": {"genre": "poem"}, "seen": seen}).is_success
    assert owner.ask("query", q="sit", where="genre=poem")["total"] == 3
    assert owner.patch(address, json={"fields": {"genre": "ode"}, "seen": seen}).status_code == 409
    assert owner.get(address).json()["fields"]["genre"] == "poem"


@pytest.mark.parametrize("public", [False, True])
def test_every_answer_is_as_the_openapi_document_says(workspace, public):
    workspace.change_setting(("web", "requests_per_minute"), 100_000)
    schema = schemathesis.openapi.from_dict(create_app(workspace).openapi())
    app = create_app(workspace, public=public)
    checks = [
        not_a_server_error,
        status_code_conformance,
        content_type_conformance,
        response_schema_conformance,
    ]
    schema.app = app
    operations = [result.ok() for result in schema.get_all_operations()]
    assert len(operations) == 21
    for operation in operations:

        @settings(max_examples=12)
        @given(operation.as_strategy())
        def conforms(case):
            case.call_and_validate(base_url="http://localhost", checks=checks)

        conforms()
