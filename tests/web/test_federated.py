"""CLARIN's federated search. What the schemas cover is validated in every response."""

import shutil
from urllib.parse import urlsplit

import pytest
from lxml import etree

from corpusmith.library.folder import Library
from corpusmith.storage.workspace import Workspace

RECORD_SCHEMAS = ("fcs/Resource.xsd", "fcs/DataView-Hits.xsd", "fcs/DataView-Advanced.xsd")
SRU, FCS = "info:srw/diagnostic/1/", "http://clarin.eu/fcs/diagnostic/"
DESCRIBED = {"x-fcs-endpoint-description": "true"}


@pytest.fixture(scope="module")
def anyone(original, client_of):
    with client_of(Workspace(original), public=True) as client:
        yield client


@pytest.fixture
def ask(anyone, xml_schema):
    def ask(client=anyone, path="/fcs", **parameters):
        answer = client.get(path, params=parameters)
        assert answer.status_code == 200, answer.text
        root = etree.fromstring(answer.content)
        if root.tag.startswith("{http://docs.oasis-open.org/"):
            xml_schema("sru/sruResponse.xsd").assertValid(root)
            for part in root.iter("{*}explain"):
                xml_schema("sru/explain.xsd").assertValid(part)
        for part in root.iter("{*}EndpointDescription"):
            xml_schema("fcs/Endpoint-Description.xsd").assertValid(part)
        for part in root.iter("{http://clarin.eu/fcs/resource}Resource"):
            xml_schema(*RECORD_SCHEMAS).assertValid(part)
        return root

    return ask


def texts(root, name):
    return [each.text for each in root.iter(f"{{*}}{name}")]


def lines(root):
    return [
        (line.text or "") + "".join(f"[{hit.text}]{hit.tail or ''}" for hit in line)
        for line in root.iter("{*}Result")
    ]


def total(root):
    return int(root.findtext("{*}numberOfRecords"))


def test_the_endpoint_is_described_only_when_asked(ask):
    assert ask().find(".//{*}EndpointDescription") is None
    root = ask(**DESCRIBED)
    assert root.find(".//{*}EndpointDescription").get("version") == "2"
    assert texts(root, "SupportedLayer") == ["text", "lemma", "pos"]
    assert root.find(".//{*}Resource").get("pid") == "http://localhost/"


def test_sru_1_2_is_answered_in_its_own_format(ask):
    root = ask(version="1.2", operation="explain", **DESCRIBED)
    assert root.tag == "{http://www.loc.gov/zing/srw/}explainResponse"
    assert texts(root, "Capability") == ["http://clarin.eu/fcs/capability/basic-search"]
    root = ask(version="1.2", operation="searchRetrieve", query="sits")
    assert (lines(root), texts(root, "recordPacking")) == (["the old cat [sits]"], ["xml"])
    assert root.find(".//{*}Advanced") is None
    root = ask(version="1.2", operation="searchRetrieve", query="sits", recordPacking="string")
    assert lines(etree.fromstring(texts(root, "recordData")[0])) == ["the old cat [sits]"]
    fault = ask(version="1.2", operation="searchRetrieve", query="a", queryType="fcs")
    assert fault.findtext(".//{http://www.loc.gov/zing/srw/diagnostic/}uri") == f"{SRU}8"


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("Cats", ["[Cats] sit in the café"]),
        ("cats", []),
        ("sit", ["Cats [sit] in the café"]),
        ("cql.serverChoice =/ignoreCase cats", ["[Cats] sit in the café"]),
        ('"old cat"', ["the [old cat] sat", "the [old cat] sits"]),
        ("caf?", ["Cats sit in the [café]", "a grey cat sat in a [cafe]"]),
        (r"caf\?", []),
        ("sits or grey", ["the old cat [sits]", "a [grey] cat sat in a cafe"]),
        ("sat AND old", ["the [old] cat [sat]"]),
        ("cat NOT old", ["a grey [cat] sat in a cafe"]),
        ("sits OR grey AND cafe", ["a [grey] cat sat in a [cafe]"]),
        ("sits OR (grey AND cafe)", ["the old cat [sits]", "a [grey] cat sat in a [cafe]"]),
        ("cat NOT (old NOT sits)", ["the old [cat] sits", "a grey [cat] sat in a cafe"]),
        ("sits AND old" + " OR no" * 8, ["the [old] cat [sits]"]),
        ("sits" + " OR no" * 100, ["the old cat [sits]"]),
        ('"=SUM(A1)"', ["<img/src=x> [=SUM(A1)] sat"]),
    ],
    ids=lambda value: str(value)[:40],
)
def test_basic_search(ask, query, found):
    root = ask(query=query)
    assert (lines(root), total(root), texts(root, "uri")) == (found, len(found), [])


@pytest.mark.parametrize(
    ("query", "hits"),
    [
        ('"sit.*"', ["sit", "sits"]),
        ("'CATS' /c", ["Cats"]),
        ('"CATS"/iC', []),
        ('[word = "cafe"/d]', ["café", "cafe"]),
        (r'"caf\u00e9" | "\x43ats"', ["Cats", "café"]),
        (r'"caf\x2e"', []),
        ('"=SUM(A1)"/l', ["=SUM(A1)"]),
        (r'"=SUM\(A1\)"', ["=SUM(A1)"]),
        (r'"\"\] | \[\]" | "\\"/l', []),
        ('[lemma="cat" & !text="cat"]', ["Cats"]),
        ('[text="grey" | pos="VERB" & text!="sat"]', ["sit", "sits", "grey"]),
        ('"a" [pos="ADJ"]{,2} ([pos="NOUN"])+', ["a grey cat"]),
        ('"sat" "Cats"', ["sat Cats"]),
        ('"sat" "Cats" within sentence', []),
        ('"hello" within turn', ["hello"]),
    ],
)
def test_advanced_search(ask, query, hits):
    root = ask(query=query, queryType="fcs")
    assert (texts(root, "Hit"), texts(root, "uri")) == (hits, [])


def test_the_advanced_view_has_each_layer_over_the_characters(ask):
    root = ask(query='"sits"', queryType="fcs")
    offsets = [(each.get("start"), each.get("end")) for each in root.iter("{*}Segment")]
    assert offsets == [("1", "3"), ("5", "7"), ("9", "11"), ("13", "16")]
    assert root.xpath("//*[@highlight]/text()") == ["sits", "sit", "VERB"]


@pytest.mark.parametrize(
    ("parameters", "uri"),
    [
        ({"operation": "update"}, f"{SRU}4"),
        ({"scanClause": "a"}, f"{SRU}4"),
        ({"version": "3.0"}, f"{SRU}5"),
        ({"version": "1.2"}, f"{SRU}7"),
        ({"operation": "searchRetrieve"}, f"{SRU}7"),
        ({"x-fcs-context": "a"}, f"{SRU}8"),
        ({"query": "a", "colour\x01<": "red"}, f"{SRU}8"),
        ({"query": "a", "startRecord": "0"}, f"{SRU}6"),
        ({"query": "a", "maximumRecords": "-1"}, f"{SRU}6"),
        ({"query": "a", "queryType": "sql"}, f"{SRU}6"),
        ({"query": "a", "x-fcs-context": ",".join(map(str, range(201)))}, f"{SRU}6"),
        ({"query": ""}, f"{SRU}10"),
        ({"query": "old cat"}, f"{SRU}10"),
        ({"query": 'title = "a" AND ('}, f"{SRU}10"),
        ({"query": "a" * 10_001}, f"{SRU}12"),
        ({"query": "(" * 31 + "a" + ")" * 31}, f"{SRU}13"),
        ({"query": '> dc = "urn:dc" a'}, f"{SRU}15"),
        ({"query": "dc.title = a"}, f"{SRU}16"),
        ({"query": "words < a"}, f"{SRU}19"),
        ({"query": "words =/stem a"}, f"{SRU}20"),
        ({"query": '""'}, f"{SRU}27"),
        ({"query": "^a"}, f"{SRU}31"),
        ({"query": " AND ".join("a" * 11)}, f"{SRU}38"),
        ({"query": " OR ".join("a" * 102)}, f"{SRU}38"),
        ({"query": "a prox/distance<3 b"}, f"{SRU}39"),
        ({"query": "a and/rel.combine=sum b"}, f"{SRU}46"),
        ({"query": r"a\* OR b"}, f"{SRU}48"),
        ({"query": "sits", "startRecord": "2"}, f"{SRU}61"),
        ({"query": "a", "recordSchema": "dc"}, f"{SRU}66"),
        ({"query": "a", "recordXMLEscaping": "json"}, f"{SRU}71"),
        ({"query": "a sortBy date/sort.descending"}, f"{SRU}80"),
        ({"query": "a", "x-fcs-context": "nowhere"}, f"{FCS}1"),
        ({"query": "zz", "x-fcs-dataviews": "adv,kml"}, f"{FCS}4"),
        ({"query": "cat", "queryType": "fcs"}, f"{FCS}10"),
        ({"query": '[x-no="a"', "queryType": "fcs"}, f"{FCS}10"),
        ({"query": '"("', "queryType": "fcs"}, f"{FCS}10"),
        ({"query": '"a" within s cut 1', "queryType": "fcs"}, f"{FCS}10"),
        ({"query": '[ud:pos="a"]', "queryType": "fcs"}, f"{FCS}11"),
        ({"query": '"a" within p', "queryType": "fcs"}, f"{FCS}11"),
        ({"query": "[" + "!" * 31 + 'text="a"]', "queryType": "fcs"}, f"{FCS}11"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_diagnostics(ask, parameters, uri):
    root = ask(**parameters)
    assert (texts(root, "uri"), lines(root)) == ([uri], [])


def test_pages_follow_one_another_and_lead_to_the_concordance(ask, anyone):
    first = ask(query="cat", maximumRecords=2)
    assert (total(first), texts(first, "nextRecordPosition")) == (3, ["3"])
    last = ask(query="cat", startRecord=3)
    assert (texts(last, "recordPosition"), texts(last, "nextRecordPosition")) == (["3"], [])
    assert lines(first) + lines(last) == lines(ask(query="cat"))
    assert (total(count := ask(query="cat", maximumRecords=0)), lines(count)) == (3, [])
    link = urlsplit(last.find(".//{*}ResourceFragment").get("ref"))
    assert "grey" in anyone.get(f"{link.path}?{link.query}").text
    posted = anyone.post("/fcs", data={"query": "café"})
    assert texts(etree.fromstring(posted.content), "Hit") == ["café"]


def test_even_an_editor_gets_only_what_a_visitor_may_see(ask, visitor, corpus):
    visitor.sign_in()
    assert visitor.ask("query", q="zzsecret")["total"] == 700
    everything = ask(visitor, query="[]", queryType="fcs", maximumRecords=5000)
    shown = " ".join(lines(everything)).replace("[", "").replace("]", "").split()
    assert not any("zz" in word for word in shown)
    quoted = {int(word[1:]) for word in shown if word[0] == "w" and word[1:].isdigit()}
    assert quoted == {number for number in range(600) if number % 120 < 30}
    assert max(len(line.split()) for line in lines(everything)) == 101
    assert texts(everything, "uri") == [f"{SRU}59"]
    assert total(everything) == len(lines(everything))
    assert "w39" not in "".join(lines(ask(visitor, query="w20 AND w39")))
    corpus.rights.set("withdrawn", where={"id": "free"})
    assert total(ask(visitor, query="Cats")) == 0


def test_the_visitors_limits_hold(ask, visitor, workspace):
    workspace.change_setting(("web", "download_hits"), 2)
    assert len(lines(ask(visitor, query="cat"))) == 2
    workspace.change_setting(("web", "seconds"), 1e-9)
    stopped = ask(visitor, query='"a" []* "b"', queryType="fcs")
    assert texts(stopped, "uri") == [f"{FCS}11"]
    assert "setting" not in texts(stopped, "message")[0]
    workspace.change_setting(("web", "requests_per_minute"), 1)
    assert 429 in [visitor.get("/fcs").status_code for _ in range(2)]


def test_a_library_offers_its_published_corpora(ask, client_of, original, tmp_path):
    for name in ("one", "two", "zzunlisted"):
        workspace = Workspace(shutil.copytree(original, tmp_path / "library" / name))
        workspace.change_setting(("web", "published"), name != "zzunlisted")
    Workspace(tmp_path / "library/two").change_setting(("release", "identifier"), "hdl:1/a,b")
    with client_of(Library(tmp_path / "library"), public=True) as client:
        pids = [each.get("pid") for each in ask(client, **DESCRIBED).iter("{*}Resource")]
        assert pids == ["http://localhost/c/one/", "hdl:1/a%2Cb"]
        across = ask(client, query="cat", startRecord=3, maximumRecords=2)
        assert total(across) == 6
        assert [each.get("pid") for each in across.iter("{*}Resource")] == pids
        hidden = "http://localhost/c/zzunlisted/"
        narrowed = ask(client, query="cat", **{"x-fcs-context": f"{pids[1]},{hidden}"})
        assert (total(narrowed), texts(narrowed, "uri")) == (3, [f"{FCS}1"])
        assert total(ask(client, "/c/one/fcs", query="cat")) == 3
        assert client.get("/c/zzunlisted/fcs").status_code == 404
        Workspace(tmp_path / "library/two").change_setting(("web", "seconds"), 1e-9)
        partly = ask(client, query="cat")
        assert (total(partly), texts(partly, "uri")) == (3, [f"{FCS}2"])
