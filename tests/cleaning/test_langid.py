from statistics import mean

import pytest

from corpusmith.cleaning.langid.filter import LanguageFilterConfig, load_filter
from corpusmith.core.document import Document, Page, Paragraph
from corpusmith.core.errors import InputError
from corpusmith.storage.texts import Stage
from corpusmith.text.char_ngrams import CharacterModel, Grams

TURKISH = "Belediye meclisi salı günü toplandı ve eski taş köprünün onarılmasına karar verdi."
MORE_TURKISH = "Çalışmalar ilkbaharda başlayacak ve yol sonbahara kadar kamyonlara kapalı kalacak."
ENGLISH = "The council met on Tuesday and agreed, after a long debate, to mend the old bridge."


def kept_share(corpus, lines):
    workspace = corpus.workspace
    language_filter = load_filter(
        LanguageFilterConfig.of(workspace.language, workspace.settings.cleaning)
    )
    return mean(
        verdict.is_own for verdict in language_filter.alone(lines[:: len(lines) // 200 + 1])
    )


def test_the_character_model_gives_a_probability_distribution():
    model = CharacterModel(["abra cadabra", "a bad card", "drab arc"])
    letters = [*"abcdr ", *map(chr, range(0x400, 0x400 + 394))]
    grams = Grams([f"abr{letter}" for letter in letters])
    chances = model.chances(grams)[-1][grams.starts + 5]
    assert chances.sum() == pytest.approx(1)


def test_foreign_paragraphs_go_and_short_ones_follow_their_neighbours(bench):
    corpus = bench("tr")
    english_head, turkish_head = Paragraph("Breaking news from the town", "head"), "Köprü"
    own = [english_head, TURKISH, "OK, bye", MORE_TURKISH]
    corpus.add("mixed", [*own, Paragraph(turkish_head, "head"), ENGLISH, "Evet."])
    corpus.add("english", [ENGLISH])
    corpus.build()
    assert corpus.kept() == {"mixed": [english_head.text, TURKISH, "OK, bye", MORE_TURKISH]}
    assert corpus.drops() == [
        *(("mixed", "other language", "en", text) for text in (turkish_head, ENGLISH, "Evet.")),
        ("english", "other language", "en", None),
    ]


def test_a_file_with_a_sentence_a_line_comes_through_nearly_whole(bench, running):
    corpus, lines = bench("tr"), running("tur")
    corpus.add("file", Page("\n".join(lines).encode(), "text/plain"))
    corpus.build()
    assert 0.995 * len(lines) < len(corpus.kept()["file"]) <= len(lines)


def test_tajik_is_told_from_its_neighbours_by_its_own_sample_alone(bench, running, udhr):
    corpus = bench("tg")
    corpus.write("sample.txt", udhr("tgk"))
    assert kept_share(corpus, running("tgk")) >= 0.98
    for other in ("rus", "kaz", "kir", "mon", "uzb-Cyrl"):
        assert kept_share(corpus, running(other)) <= 0.01


@pytest.mark.parametrize(
    ("code", "others"), [("glv", ["gle", "eng"]), ("zgh", ["kab", "fra", "amh"]), ("tir", ["amh"])]
)
def test_a_sample_teaches_a_language_that_no_library_knows(bench, running, udhr, code, others):
    corpus = bench(code)
    corpus.write("sample.txt", udhr(code))
    assert kept_share(corpus, running(code)) > 0.95
    assert max(kept_share(corpus, running(other)) for other in others) < 0.05


def test_a_neighbours_sample_keeps_it_out(bench, running, udhr):
    corpus, buryat = bench("mn"), running("bxr")
    assert kept_share(corpus, buryat[100:]) > 0.5
    corpus.write("neighbours/bxr.txt", "\n".join(buryat[:100]))
    assert kept_share(corpus, buryat[100:]) < 0.1
    assert kept_share(corpus, running("mon")) > 0.9
    corpus.write("sample.txt", udhr("mon"))
    assert kept_share(corpus, buryat[100:]) < 0.1
    assert kept_share(corpus, running("mon")) > 0.95


def test_tell_tale_letters_of_the_settings_reject_a_paragraph(bench):
    assert kept_share(bench("tr"), [TURKISH]) == 1
    assert kept_share(bench("tr", foreign_letters="ö"), [TURKISH]) == 0


def test_a_script_in_the_code_excludes_the_other_one(bench, running):
    assert kept_share(bench("uz"), running("uzb-Cyrl")) > 0.95
    assert kept_share(bench("uz-Latn"), running("uzb-Cyrl")) == 0


def test_an_unknown_language_is_not_filtered_and_the_user_is_told_once(bench):
    corpus = bench("gv")
    corpus.add("a", [ENGLISH])
    corpus.build()
    corpus.build()
    assert corpus.kept() == {"a": [ENGLISH]}
    assert len(corpus.notes) == 1 and "language/sample.txt" in corpus.notes[0]


def test_a_confusable_language_is_named(bench, running):
    corpus = bench("am")
    corpus.add("a", running("amh")[:3])
    corpus.build()
    assert "Tigrinya" in corpus.notes[0]


def test_a_corpus_is_never_dropped_in_silence(bench):
    corpus = bench("is")
    corpus.add("a", [TURKISH])
    corpus.build()
    assert "1 of 1 texts were dropped as not Icelandic" in corpus.notes[0]
    corpus.set(filter_language=False)
    corpus.build()
    assert corpus.kept() == {"a": [TURKISH]}


def test_a_sample_without_words_is_refused(bench):
    corpus = bench("gv")
    corpus.write("sample.txt", "1 2 3")
    corpus.add("a", [ENGLISH])
    with pytest.raises(InputError, match="has no words"):
        corpus.build()


def test_annotated_texts_are_judged_whole_and_only_on_request(bench):
    corpus = bench("tr")
    english = Document(columns={"word": ENGLISH.split()})
    turkish = Document(columns={"word": ["“Evet”", *TURKISH.split()]})
    corpus.add("unasked", english)
    corpus.add("english", english, asked=[Stage.CLEAN])
    corpus.add("turkish", turkish, asked=[Stage.CLEAN])
    corpus.build()
    assert corpus.kept() == {"unasked": [ENGLISH], "turkish": [f"“Evet” {TURKISH}"]}
