import random
from statistics import mean

import numpy as np
import pytest

from corpusmith import Corpus
from corpusmith.cleaning.langid import py3langid_arrays, py3langid_model
from corpusmith.cleaning.langid.filter import LanguageFilterConfig, load_filter
from corpusmith.cleaning.langid.profiles import all_words_for_langid, words_for_langid
from corpusmith.cleaning.langid.py3langid_model import known_languages
from corpusmith.core.document import Document, Page, Paragraph
from corpusmith.core.errors import InputError
from corpusmith.storage.texts import Stage
from corpusmith.text.char_ngrams import CharacterModel, Grams

TURKISH = "Belediye meclisi salı günü toplandı ve eski taş köprünün onarılmasına karar verdi."
MORE_TURKISH = "Çalışmalar ilkbaharda başlayacak ve yol sonbahara kadar kamyonlara kapalı kalacak."
ENGLISH = "The council met on Tuesday and agreed, after a long debate, to mend the old bridge."
RUSSIAN = "Совет собрался во вторник и решил отремонтировать старый каменный мост."
MONGOLIAN = "ᠮᠣᠩᠭᠣᠯ ᠪᠢᠴᠢᠭ ᠪᠣᠯ ᠮᠣᠩᠭᠣᠯ ᠬᠡᠯᠡᠨ ᠦ ᠡᠷᠲᠡᠨ ᠦ ᠪᠢᠴᠢᠭ ᠮᠥᠨ᠃"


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


def test_without_a_filter_a_lone_heading_is_kept(bench):
    corpus = bench("und")
    corpus.add("a", [Paragraph("Köprü", "head")])
    corpus.build()
    assert corpus.kept() == {"a": ["Köprü"]}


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


def test_the_kernel_gives_exactly_the_scores_of_the_arrays(monkeypatch):
    known, texts = known_languages(), [TURKISH, "", RUSSIAN, "这是中文段落", ENGLISH * 30, "a"]
    learned, found = known.learn([TURKISH], "az")[:, None].copy(), []
    for least in (float("inf"), 0):
        monkeypatch.setattr(py3langid_model, "_BYTES_BEFORE_COMPILING", least)
        found.append([known.scores(texts, learned).tolist(), known.scores([]).tolist()])
    assert found[0] == found[1] and min(found[0][0][0]) < found[0][0][0][-1] < 0


def test_a_batch_is_scored_as_py3langid_scores_each_text():
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    texts = [f" {text.lower()} " for text in (TURKISH, RUSSIAN, "这是中文段落", ENGLISH * 3)]
    peer = LanguageIdentifier.from_model_file(MODEL_FILE)
    for text, scores in zip(texts, known_languages().scores(texts), strict=True):
        expected = dict(peer.rank(text))
        for column in (known_languages().codes.index(code) for code in ("tr", "ru", "zh", "en")):
            with_prior = scores[column] + peer.nb_pc[column]
            assert with_prior == pytest.approx(expected[peer.nb_classes[column]], rel=1e-4)


def test_a_paragraph_is_judged_by_most_of_it_and_not_by_its_start(bench, running):
    turkish, english = running("tur")[20:35], running("eng")[20:35]
    own, foreign = " ".join(english[:4] + turkish), " ".join(turkish[:4] + english)
    corpus = bench("tr")
    corpus.add("a", [TURKISH, foreign, own, MORE_TURKISH])
    corpus.build()
    assert [paragraph[-15:] for paragraph in corpus.kept()["a"]] == [
        paragraph[-15:] for paragraph in (TURKISH, own, MORE_TURKISH)
    ]


@pytest.mark.parametrize(
    ("foreign", "seemed"),
    [
        (Paragraph("2024年，这是一个很长的中文段落。"), "zh"),
        (Paragraph(RUSSIAN, "table"), "ru"),
        (Paragraph(RUSSIAN.title(), "head"), "ru"),
        (Paragraph(MONGOLIAN), "und-Mong"),
    ],
)
def test_neighbours_never_overrule_a_wrong_script(bench, foreign, seemed):
    corpus = bench("tr")
    corpus.add("a", [TURKISH, foreign, "Evet.", MORE_TURKISH])
    corpus.build()
    assert corpus.drops() == [("a", "other language", seemed, foreign.text)]


@pytest.mark.parametrize(
    ("code", "paragraphs"),
    [
        ("ru", [RUSSIAN, "XIV", "Новый Apple iPhone", "b)"]),
        ("sr", ["Veće se sastalo u utorak i odlučilo da popravi stari kameni most.", "Da.", "Не."]),
        ("ja", ["議会は火曜日に集まり、古い石橋を修理することを決めた。", "東京都", "ニュース"]),
        ("mn", [MONGOLIAN]),
        ("mn-Mong", [MONGOLIAN]),
        ("he", ["הַיֶּלֶד הָלַךְ לְבֵית הַסֵּפֶר בַּבֹּקֶר וְשִׂחֵק עִם הַחֲבֵרִים שֶׁלּוֹ בֶּחָצֵר עַד הָעֶרֶב"]),
        ("hbo", ["בְּרֵאשִׁית בָּרָא אֱלֹהִים אֵת הַשָּׁמַיִם וְאֵת הָאָרֶץ"]),
    ],
)
def test_a_language_is_kept_in_each_way_that_it_is_written(bench, code, paragraphs):
    corpus = bench(code)
    corpus.add("a", paragraphs, origin="crawl")
    corpus.build()
    assert corpus.drops() == []


def test_a_script_that_the_model_lacks_is_named_and_a_sample_teaches_it(bench):
    corpus = bench("mn-Mong")
    corpus.add("own", [MONGOLIAN])
    corpus.add("other", [RUSSIAN, "1999"])
    corpus.build()
    assert list(corpus.kept()) == ["own"] and "only in another script" in corpus.notes[0]
    corpus.write("sample.txt", " ".join(reversed(MONGOLIAN.split())))
    corpus.build()
    assert list(corpus.kept()) == ["own"] and "another script" not in corpus.notes[-1]


def test_short_added_texts_are_kept_unless_they_are_clearly_foreign(bench, shared):
    naija = (shared / "cases/scripts/short-texts-dropped/in.csv").read_text().splitlines()[1:]
    corpus = bench("pcm", duplicate_texts=False)
    for line in [*naija, "Je ne sais pas pourquoi.", "Привет", ENGLISH]:
        corpus.add(line, [line])
    corpus.add("crawled", [naija[5]], origin="crawl")
    corpus.build()
    assert set(corpus.kept()) == set(naija)


def test_the_least_number_of_words_counts_words_without_spaces(bench):
    corpus = bench(min_words=4)
    corpus.add("long", ["เมื่อวานฝนตกหนักที่กรุงเทพมหานคร"])
    corpus.add("short", ["ฝนตก"])
    corpus.build()
    assert list(corpus.kept()) == ["long"]


def test_code_switched_text_is_kept_with_the_language_of_each_sentence(bench):
    corpus = bench("tr", code_switching=True, standardise=True)
    corpus.write("standard.rules", "d > t\n")
    corpus.add("mixed", [f"{TURKISH} {ENGLISH} {RUSSIAN}", MORE_TURKISH])
    corpus.add("english", [ENGLISH])
    built = Corpus(corpus.workspace.folder)
    built.build(workers=0)
    counts = {code: len(built.query(f'<s lang="{code}"> []')) for code in ("tr", "en", "ru")}
    assert counts == {"tr": 2, "en": 1, "ru": 1}
    assert len(built.query('"bridge" within <s lang="en"/>')) == 1
    assert len(built.query('"verti" within <s lang="tr"/>')) == 1
    assert corpus.drops() == [("english", "other language", "en", None)]


def test_words_read_by_chunks_are_those_of_the_whole_text():
    chance = random.Random(1)
    pieces = [*"aAİΣσ',.-#@1 \u0301\u200b\u0640я", "ev ", " Ali", " www.a.b ", "ﬁ", "\ufdf2", "  "]
    texts = [" " + "".join(chance.choices(pieces, k=chance.randrange(20))) for _ in range(2000)]
    assert all_words_for_langid(texts) == list(map(words_for_langid, texts))


def test_a_damaged_copy_of_the_model_is_replaced(tmp_path, monkeypatch):
    monkeypatch.setenv("CORPUSMITH_CACHE", str(tmp_path))
    small = {"codes": np.array(["tr", "az"]), "weights": np.arange(600).reshape(-1, 2)}
    monkeypatch.setattr(py3langid_arrays, "_from_py3langid", lambda: small)
    py3langid_arrays.model_arrays()
    (copy,) = tmp_path.iterdir()
    whole = copy.read_bytes()
    for damaged in (whole[:100], whole[:-50] + b"\0" * 50, b""):
        copy.write_bytes(damaged)
        assert py3langid_arrays.model_arrays() is small
        assert copy.read_bytes() == whole
    np.testing.assert_equal(py3langid_arrays.model_arrays(), small)
