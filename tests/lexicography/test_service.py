import json

import pytest

GRAMMAR = """version 1
state Start
  <NOUN> -> Number
  <VERB> -> Tense
state Number final
  PL:lar -> End Number=Plur
  LOC:da -> End Case=Loc
state Tense
  PAST:dı -> End Tense=Past
  FUT:acak -> End Tense=Fut
state End final
guess NOUN .{3,}
guess VERB .{3,}
stems NOUN
  masa oda kapı çağrışım
stems VERB
  al kal
"""
OLD = "Masa odada kaldı kapılar. Oda zımbalar aldı Ankara the. Çağrışım" + " çağrışım" * 30 + "."
NEW = "Oda zımba aldı zımbada kalacak. Masa çagrısım odalar kaldı zımba."
SECRET = "Oda gizlice zımba masada kaldı."


def rows(cli, *arguments):
    return [line.split("\t") for line in cli(*arguments, "--format", "tsv").out.splitlines()[1:]]


@pytest.fixture
def corpus(cli, workspace, tmp_path):
    (workspace.folder / "language").mkdir(exist_ok=True)
    (workspace.folder / "language/morphology.grammar").write_text(GRAMMAR, encoding="utf-8")
    for name, text, date in (
        ("new", NEW, "2021"),
        ("old", OLD, "1999"),
        ("secret", SECRET, "1980"),
    ):
        (tmp_path / f"{name}.txt").write_text(text, encoding="utf-8")
        cli("add", workspace.folder, tmp_path / f"{name}.txt", "--set", f"date={date}")
    cli("build", workspace.folder, "--workers", 0)
    cli("rights", "set", workspace.folder, "withdrawn", "--where", "date=1980")
    return workspace.folder


def test_unknown_words_are_sorted_and_dated_from_visible_texts_alone(cli, corpus):
    assert {row[0]: row[1:] for row in rows(cli, "lexicon", "unknown", corpus)} == {
        "zımba": ["2", "new", "2021", ""],
        "zımbalar": ["1", "new", "1999", ""],
        "zımbada": ["1", "new", "2021", ""],
        "Ankara": ["1", "name", "1999", ""],
        "the": ["1", "foreign", "1999", ""],
        "çagrısım": ["1", "misspelling", "2021", "çağrışım"],
    }


def test_an_accepted_candidate_is_known_to_the_next_build(cli, corpus):
    def known():
        return json.loads(cli("lexicon", "coverage", corpus, "--json").out)["known_tokens"]

    before = known()
    lemma, word_class, _, forms, tokens, *_ = rows(cli, "lexicon", "candidates", corpus)[0]
    assert (lemma, word_class, forms, tokens) == ("zımba", "NOUN", "3", "4")
    cli("lexicon", "accept", corpus, lemma, word_class)
    cli("build", corpus, "--workers", 0)
    assert known() == before + 4
    assert cli("query", corpus, '[lemma="zımba" & guessed="_"]', "--count").out == "4\n"
    cli("lexicon", "remove", corpus, lemma)
    assert known() == before


def test_an_entry_that_would_break_the_build_is_refused(cli, corpus):
    assert 'Did you mean "NOUN"' in cli("lexicon", "accept", corpus, "a", "NUON", expect=2).err
    assert "100 characters" in cli("lexicon", "accept", corpus, "a" * 101, "X", expect=2).err
    assert not (corpus / "language/stems/dictionary.tsv").exists()


def test_only_the_most_frequent_unknown_words_get_candidates(cli, corpus, monkeypatch):
    monkeypatch.setattr("corpusmith.lexicography.service.coverage.MOST_GUESSED", 1)
    assert [row[0] for row in rows(cli, "lexicon", "candidates", corpus)] == ["zımba"]


def test_a_dismissed_word_is_not_offered(cli, corpus):
    cli("lexicon", "dismiss", corpus, "Ankara")
    assert "Ankara" not in cli("lexicon", "candidates", corpus).out
    cli("lexicon", "dismiss", corpus, "ankara", "--undo")
    assert "Ankara" in cli("lexicon", "unknown", corpus).out


def test_examples_come_only_from_texts_that_may_be_seen(cli, corpus, tmp_path):
    cli("lexicon", "accept", corpus, "zımba", "NOUN", "--translation", "stapler")
    cli("lexicon", "export", corpus, "--out", tmp_path / "all.csv")
    cli("lexicon", "export", corpus, "--out", tmp_path / "cleared.csv", "--cleared")
    everything, cleared = ((tmp_path / n).read_text("utf-8") for n in ("all.csv", "cleared.csv"))
    assert "Oda zımba aldı zımbada kalacak." in everything
    assert "gizlice" not in everything
    assert "stapler" in cleared
    assert "Oda" not in cleared


def test_word_lists_make_an_analyser_for_a_language_with_no_grammar(cli, workspace, tmp_path):
    (tmp_path / "list.csv").write_text("lemma,pos,variants,forms\ndlo,noun,glo,dlos\nmanje,,,\n")
    (tmp_path / "text.txt").write_text("Glo dlos manje bon.")
    cli("add", workspace.folder, tmp_path / "text.txt")
    assert "2 new" in cli("lexicon", "import", workspace.folder, tmp_path / "list.csv").err
    again = cli("lexicon", "import", workspace.folder, tmp_path / "list.csv")
    assert "0 new entries and 0 changed" in again.err
    cli("build", workspace.folder, "--workers", 0)
    assert cli("query", workspace.folder, '[lemma="dlo"]', "--count").out == "2\n"
    assert [row[0] for row in rows(cli, "lexicon", "candidates", workspace.folder)] == ["bon"]


def test_correction_in_the_build_keeps_the_original_and_can_be_undone(cli, corpus):
    def count(query):
        cli("build", corpus, "--workers", 0)
        return int(cli("query", corpus, query, "--count").out)

    cli("spell", "correct", corpus)
    assert count('[word="çağrışım" & orig="çagrısım"]') == 1
    cli("spell", "correct", corpus, "--off")
    assert count('[word="çagrısım"]') == 1


def test_a_lexicon_with_many_gaps_declines_to_correct(cli, corpus, tmp_path):
    text = tmp_path / "gaps.txt"
    text.write_text("Masa odada kaldı çagrısım. " + "Bunlar hiç bilinmeyen sözler. " * 9, "utf-8")
    cli("add", corpus, text)
    cli("build", corpus, "--workers", 0)
    for source in ([corpus], [text, "--analyser", corpus / "language"]):
        refusal = cli("spell", "correct", *source, expect=1)
        assert "Nothing is corrected" in refusal.err and not refusal.out
    assert "correct_spelling = true" not in (corpus / "corpus.toml").read_text("utf-8")
    cli("spell", "correct", corpus, "--anyway")
    assert "correct_spelling = true" in (corpus / "corpus.toml").read_text("utf-8")


def test_names_come_last_and_clitics_are_no_part_of_a_lemma(cli, tmp_path):
    (tmp_path / "cy.dix").write_text(
        '<dictionary><section type="standard"><e><i>mae</i></e></section>'
        """<section type="preblank"><e><i>'r</i></e></section></dictionary>"""
    )
    (tmp_path / "text.txt").write_text("mae'r Huw mae Huw'r mae Huw heddlu'r")
    found = rows(
        cli, "lexicon", "candidates", tmp_path / "text.txt", "--analyser", tmp_path / "cy.dix"
    )
    assert [row[:2] for row in found] == [["heddlu", "X"], ["Huw", "PROPN"]]


@pytest.fixture
def lexicon(cli, tmp_path):
    table = "".join(
        f"{stem}\t{stem}{ending}\tN;{number}\n"
        for stem in ("masa", "kapı", "çağrışım")
        for ending, number in (("", "SG"), ("lar", "PL"))
    )
    (tmp_path / "nouns.tsv").write_text(table, encoding="utf-8")
    done = cli("lexicon", "compile", tmp_path / "nouns.tsv", "--out", tmp_path / "nouns.lexicon")
    assert "6 forms of 3 lemmas" in done.err
    (tmp_path / "text.txt").write_text("masalar kapi\nodalar oda\n", encoding="utf-8")
    return tmp_path / "nouns.lexicon"


def test_a_plain_file_is_checked_against_a_lexicon(cli, lexicon, tmp_path):
    found = rows(cli, "spell", "check", tmp_path / "text.txt", "--analyser", lexicon)
    assert found[0] == ["kapi", "1", "line 1", "kapı"]
    answer = cli("spell", "suggest", lexicon, stdin="Masa\nmsaa\n").out
    assert answer == "Masa\tright\nmsaa\twrong\tmasa\n"


def test_a_lexicon_that_cannot_guess_still_gives_candidates(cli, lexicon, tmp_path):
    found = rows(
        cli, "lexicon", "candidates", tmp_path / "text.txt", "odalar", "--analyser", lexicon
    )
    assert found[0][:4] == ["oda", "NOUN", "", "2"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("spell", "check", "text.txt"), "There is no analyser"),
        (("lexicon", "compile", "nouns.tsv", "--out", "nouns.tsv"), "is being read"),
        (("lexicon", "export", "nouns.tsv", "--out", "out.pdf"), ".xml for TEI"),
        (("lexicon", "expand", "text.txt", "--size", "5000001"), "5000000"),
    ],
)
def test_a_wrong_request_is_explained(cli, lexicon, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    assert message in cli(*arguments, expect=2).err
