"""What the rights of a text mean for its translations, and theirs for it."""

import pytest

from corpusmith.core.errors import CorpusmithWarning, UsageError
from corpusmith.core.view import Audience
from corpusmith.corpus import workspace_of
from corpusmith.query.service.searcher import Searcher
from tests.parallel.bitext import PAIRS, add_pairs, empty_corpus, pairs_of, side_of, write
from tests.web.conftest import Client

NAMED = {
    "cy": "Daeth Marged Vaughan yma ddoe.",
    "en": "Marged Vaughan came here yesterday.",
    "de": "Marged Vaughan kam gestern hierher.",
}


def public_words(corpus, query="[]"):
    lines = Searcher(workspace_of(corpus)).select(Audience.VISITOR).query(query)
    return " ".join(str(line.node) for line in lines)


def cleared(corpus):
    """Every side by its language, built and open."""
    corpus.build(workers=0)
    sides = {code: side_of(corpus, code) for code in corpus.translations.languages}
    for each in (corpus, *sides.values()):
        each.rights.set("open", where={})
    return {"cy": corpus, **sides}


@pytest.fixture
def interview(empty, tmp_path):
    """A transcript whose speaker is named in it, and in its plain translation."""
    turn = f'<u who="#MV">{NAMED["cy"]}</u>'
    person = '<person xml:id="MV"><persName>Marged Vaughan</persName></person>'
    header = f"<teiHeader><profileDesc><particDesc>{person}</particDesc></profileDesc></teiHeader>"
    tei = f'<TEI xmlns="http://www.tei-c.org/ns/1.0">{header}<text><body>{turn}</body></text></TEI>'
    english = write(tmp_path / "a.en", [NAMED["en"]])
    empty.add(write(tmp_path / "a.xml", [tei]), translations={"en": english})
    return empty


def test_an_anonymous_author_is_named_on_no_side(tmp_path):
    corpus = empty_corpus(tmp_path / "corpus")
    for code in ("en", "de"):
        add_pairs(corpus, tmp_path, "a", [(NAMED["cy"], NAMED[code])], code)
    sides = cleared(corpus)
    for asking in ("cy", "en"):
        assert all("Vaughan" in public_words(each) for each in sides.values())
        sides[asking].metadata.set({"author": "Marged Vaughan"}, where={})
        sides[asking].rights.set("granted", where={}, anonymous=True)
        assert not [code for code, each in sides.items() if "Vaughan" in public_words(each)]
        assert not public_words(corpus, '[] within de: "Vaughan"')
        assert "Vaughan" not in str(pairs_of(corpus, "de", cleared=True))
        assert "kam gestern" in str(pairs_of(corpus, "de", cleared=True))
        sides[asking].rights.set("granted", where={}, unconditional=True)


def test_the_translation_of_an_anonymous_text_loses_its_identifying_fields(corpus, tmp_path):
    side = side_of(corpus)
    side.metadata.set({"author": "Zzauthor"}, where={})
    side.rights.set("open", where={})
    corpus.rights.set("granted", where={"id": "a"}, anonymous=True)
    side.release(tmp_path / "out", "vertical")
    written = "".join(path.read_text() for path in (tmp_path / "out").glob("*.vrt"))
    assert written.count("Zzauthor") == 1


def test_a_speakers_name_is_masked_in_the_translation(interview):
    assert "Vaughan" not in public_words(cleared(interview)["en"])
    [(_, translation)] = pairs_of(interview, cleared=True)
    assert translation.endswith("came here yesterday.")
    assert "Marged" not in translation


def test_a_translations_own_pseudonyms_add_to_those_of_the_corpus(interview):
    (interview.path / "pseudonyms.csv").write_text("name,pseudonym\nVaughan,Puw\n")
    (side_of(interview).path / "pseudonyms.csv").write_text("name,pseudonym\nMarged,Jane\n")
    interview.build(workers=0)
    assert pairs_of(interview)[0][1] == "Jane Puw came here yesterday."


def test_a_holders_address_is_masked_in_the_translation(empty, tmp_path):
    add_pairs(empty, tmp_path, "a", [("Ysgrifennwch ataf.", "Write to marged@example.org.")])
    side = cleared(empty)["en"]
    assert "example.org" in public_words(side)
    empty.rights.save_holder("Marged", {"email": "marged@example.org"})
    assert "example.org" not in public_words(side)


@pytest.mark.parametrize("status", ["withdrawn", "refused"])
def test_a_barred_text_cannot_be_read_in_translation(corpus, status):
    side = side_of(corpus)
    side.rights.set("open", where={})
    with Client(workspace_of(corpus)) as owner:
        assert owner.get("/t/en/api/query", params={"q": "zzhound"}).json()["total"] == 1
        corpus.rights.set(status, where={"id": "b"})
        assert owner.get("/t/en/api/query", params={"q": "zzhound"}).json()["total"] == 0
    assert not public_words(side, "zzhound")
    assert len(side.query("dog")) == 12
    corpus.rights.set("open", where={"id": "b"})
    assert public_words(side, '"zzhound"') == "zzhound"


@pytest.mark.parametrize("limited", ["original", "translation"])
@pytest.mark.parametrize("terms", [{"status": "unknown"}, {"concordance_only": True}])
def test_what_is_learned_from_cleared_pairs_has_nothing_of_a_limited_side(corpus, limited, terms):
    for name, each in {"original": corpus, "translation": side_of(corpus)}.items():
        each.rights.set(where={}, **{"status": "granted", **(terms if name == limited else {})})
    assert corpus.translations.proposals("ci", cleared=True) == {"ci": []}
    with pytest.warns(CorpusmithWarning, match="no aligned sentences"):
        translator = corpus.translations.translator("cy", "en", cleared=True)
    with pytest.raises(UsageError, match="no translation lexicon"):
        translator.translate(PAIRS[0][0])


def test_the_owner_is_warned_of_uncleared_words_in_proposals_and_drafts(corpus):
    corpus.rights.set("open", where={})
    side_of(corpus, "de").rights.set("open", where={})
    with pytest.warns(CorpusmithWarning, match="uncleared"):
        assert corpus.translations.proposals("gath")["gath"][0].translation == "cat"
    with pytest.warns(CorpusmithWarning, match="uncleared"):
        corpus.translations.translator("cy", "en")


def test_a_release_does_not_blame_a_share_for_an_uncleared_translation(cli, corpus, tmp_path):
    corpus.rights.set("open", where={})
    side_of(corpus).rights.set("open", where={"id": "a"})
    said = cli("release", corpus.path, "--out", tmp_path / "out", "--format", "tmx").err
    assert "no translation to go with them: 2." in said
    assert "share" not in said
