"""The thesaurus page, the desk's examples and terms, and what each audience gets of them."""

import pytest

from corpusmith.core.view import Audience
from corpusmith.query.service.searcher import Searcher


@pytest.fixture
def secret(corpus, tmp_path):
    """An uncleared text and a concordance-only one, in which other words are used as "cat" is."""
    for name, word in (("zzhidden", "zzlynx"), ("partly", "zzpuma")):
        filler = [f"f{n}" for n in range(40)] * (name == "partly")
        sentences = [filler, *[["the", "old", word, "sat", str(n)] for n in range(4)]]
        lines = "".join("<s>\n" + "\n".join(own) + "\n</s>\n" for own in sentences if own)
        (tmp_path / f"{name}.vrt").write_text(f'<text id="{name}" genre="wild">\n{lines}</text>\n')
        corpus.add(tmp_path / f"{name}.vrt", columns=["word"])
    corpus.build(workers=0)
    corpus.rights.set("granted", where={"id": "partly"}, concordance_only=True)


def test_a_visitor_gets_nothing_of_what_an_editor_has_just_seen(secret, visitor, corpus, workspace):
    asked = {"word": "cat", "attribute": "word"}
    before = visitor.ask("thesaurus", **asked)
    visitor.sign_in()
    assert {"zzlynx", "zzpuma"} <= {
        row["value"] for row in visitor.ask("thesaurus", **asked)["rows"]
    }
    visitor.cookies.clear()
    assert visitor.ask("thesaurus", **asked) == before
    assert "zz" not in str(before) + visitor.get("/thesaurus", params=asked).text
    for word in ("zzlynx", "zzpuma", "zzlyn", "zzlatter"):
        answer = visitor.ask("thesaurus", word=word, attribute="word")
        assert (answer["count"], answer["rows"]) == (0, [])
        assert "zz" not in str(answer).replace(word, "")
    for page in ("examples?word=cat", "terms?where=genre=wild"):
        assert visitor.get(f"/desk/dictionary/{page}").status_code == 403

    for audience in (Audience.VISITOR, Audience.RELEASE):
        selection = Searcher(workspace).select(audience)
        assert "zz" not in repr(selection.examples("old", limit=99))
        assert not selection.examples("w1").rows
        wild = Searcher(workspace).select(audience, {"genre": ["wild", "news"]})
        assert "zz" not in repr(wild.terms(min_count=1).rows)
    assert "zzlynx" in repr(corpus.select(where={"genre": "wild"}).terms().rows)

    corpus.rights.set("granted", where={"id": "zzhidden"})
    assert "zzlynx" in visitor.get("/thesaurus", params=asked).text
    corpus.rights.set("withdrawn", where={"id": "zzhidden"})
    assert visitor.ask("thesaurus", **asked) == before


def test_the_pages_show_and_download_their_lists(secret, owner):
    similar = owner.ask("thesaurus", word="CAT", attribute="word", limit=1)
    assert similar["word"] == "cat"
    assert "Shared contexts" in owner.get("/thesaurus?word=cat&attribute=word").text
    assert owner.get("/thesaurus?word=cat&attribute=word&format=csv").text.count("\n") > 1
    assert "No similar words" in owner.get("/thesaurus?word=unicorn").text

    examples = "/desk/dictionary/examples"
    assert "the old <b>cat</b> zzbarks" in owner.get(f"{examples}?word=cat").text
    assert "zzbarks" not in owner.get(f"{examples}?word=cat&cleared=true").text
    assert "&lt;img/src=x&gt; =SUM(A1) <b>sat</b>" in owner.get(f"{examples}?word=sit").text
    assert 'role="alert"' in owner.get(examples, params={"word": '[word="'}).text

    terms = "/desk/dictionary/terms"
    assert "Which phrases" in owner.get(terms).text
    assert "old cat" in owner.get(f"{terms}?subcorpus=news&min_count=2").text
    assert "old cat," in owner.get(f"{terms}?subcorpus=news&min_count=2&format=csv").text
