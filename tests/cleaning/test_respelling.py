import re

import pytest

from corpusmith.cleaning.respelling.homoglyphs import replace_homoglyphs
from corpusmith.cleaning.respelling.transliteration import load_scheme
from corpusmith.cleaning.service import spellings
from corpusmith.core.document import Mark, Paragraph
from corpusmith.text.normalise import mend_code_page, mend_mojibake

TAJIK = "Ҳукумати ҷумҳурӣ қарор кард, ки роҳҳои кӯҳӣ то охири сол таъмир карда шаванд."
RUSSIAN_KEYS = str.maketrans("ғӣқӯҳҷҒӢҚӮҲҶ", "гикухчГИКУХЧ")


def cleaned(corpus, *paragraphs):
    corpus.add("a", list(paragraphs))
    corpus.build()
    return [(paragraph.text, paragraph.orig) for paragraph in corpus.document("a").paragraphs]


def test_typography_is_normalised_without_an_original(bench):
    typed = "„Gu\u0308nes\u0327“ \u00a0ﬁ\xadlm\u200b Ali’nin e\u2011posta – ʼya\x07"
    assert cleaned(bench(), typed) == [('"Güneş" film Ali\'nin e-posta – ʼya', None)]
    assert cleaned(bench(straighten_quotes=False), "«a»") == [("«a»", None)]


def test_marks_move_with_their_text(bench):
    corpus = bench()
    cleaned(corpus, Paragraph("ﬁﬁ one two", marks=(Mark("unclear", 3, 6),)))
    (paragraph,) = corpus.document("a").paragraphs
    assert paragraph.text[paragraph.marks[0].start : paragraph.marks[0].end] == "one"


@pytest.mark.parametrize(
    ("text", "misread_as"),
    [("Güneş doğdu, ışık geldi.", "cp1252"), ("Привет, как дела?", "cp1251"), (TAJIK, "latin-1")],
)
def test_mojibake_is_mended(text, misread_as):
    assert mend_mojibake(text.encode().decode(misread_as)) == text
    assert mend_mojibake(text) == text


def test_a_code_page_that_was_read_as_western_is_mended(bench):
    turkish = "Öğrenciler sabah erkenden ışıkları yaktı ve çalışmaya başladı."
    assert cleaned(bench("tr"), turkish.encode("cp1254").decode("cp1252")) == [(turkish, None)]
    russian = "Совет собрался во вторник и решил починить старый мост."
    assert mend_code_page([russian.encode("cp1251").decode("cp1252")], "") == [russian]
    french = ["Déjà l'été dernier, les élèves étaient allés à la fête près du château."]
    assert mend_code_page(french, "abcäöü") == french


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("Мoсквa и cтолица", "Москва и столица"),
        ("the cоuncil mеt", "the council met"),
        ("ширкати Micrоsoft гуфт", "ширкати Microsoft гуфт"),
        ("iPhoneро ва PCро харид", "iPhoneро ва PCро харид"),
    ],
)
def test_look_alike_letters_join_the_script_of_their_word(typed, expected):
    assert replace_homoglyphs(typed) == expected


def test_unambiguous_tajik_substitutes_are_repaired_and_the_text_is_marked(bench):
    corpus = bench("tg")
    typed = TAJIK.translate(str.maketrans("ғӣқӯҳҷҲ", "ѓїќўњљЊ"))
    assert cleaned(corpus, typed) == [(TAJIK, typed)]
    assert corpus.field("a", "substitute_letters") == "repaired"


def test_ambiguous_substitutes_are_restored_once_the_corpus_has_the_words(bench, running):
    corpus, lines = bench("tg", straighten_quotes=False), running("tgk")
    wanted = " ".join(lines[1500:1530]).split()
    typed = " ".join(wanted).translate(RUSSIAN_KEYS)

    def errors():
        pairs = zip(corpus.document("a").text.split(), wanted, strict=True)
        return sum(found != word for found, word in pairs)

    cleaned(corpus, typed)
    before = errors()
    corpus.add("well typed", lines[:1200])
    corpus.build()
    assert errors() < before * 0.4
    assert corpus.document("a").paragraphs[0].orig == typed
    assert corpus.field("a", "substitute_letters") == "guessed"
    assert corpus.field("well typed", "substitute_letters") != "guessed"


@pytest.mark.parametrize("limit", ["_COUNTED_TEXTS", "_COUNTED_WORDS"])
def test_only_the_first_well_typed_texts_are_counted(bench, monkeypatch, limit):
    monkeypatch.setattr(spellings, limit, 1)
    corpus = bench("tg", filter_language=False)
    corpus.add("counted", ["Ҳар қадам. " * 15])
    corpus.add("ignored", ["Ғалла қимат. " * 15])
    restored = cleaned(corpus, "Хар кадам галла кимат. " * 15)[0][0]
    assert restored.startswith("Ҳар қадам галла кимат.")


def test_a_word_list_decides_between_spellings_by_its_counts(bench):
    corpus = bench("tg", filter_language=False)
    corpus.write("words.txt", "ҳар\t90\nхар\t10\nкор\t50\nқор\t1\n")
    assert cleaned(corpus, "Хар кор. " * 15)[0][0] == ("Ҳар кор. " * 15).strip()


def test_uzbek_apostrophes_become_letters(bench):
    typed = "O'zbekiston tog‘ ma’no 'keng'"
    assert (
        cleaned(bench("uz", filter_language=False), typed)[0][0] == "Oʻzbekiston togʻ maʼno 'keng'"
    )


def test_santome_is_standardised_as_in_the_published_example(cli):
    old = (
        "cua cuá qua quá kua kuá kwá\ndi tudu bóca plé\nbasta p'inen bála blé d'omali\nCu búá vonté"
    )
    assert cli("standardise", "cri", stdin=old).out.splitlines() == [
        "kwa kwa kwa kwa kwa kwa kwa",
        "di tudu boka ple",
        "baxta pa inen ba ala ble d'omali",
        "Ku bwa vonte",
    ]


def test_a_corpus_standardises_by_its_own_rules_and_keeps_the_original(bench):
    corpus = bench(standardise=True)
    corpus.write("standard.rules", "{v} = a e\nph > f\nc > s / _ {v} $\nh > / ^ _\nphd = phd\n")
    typed = "Photo PHONE face Hat PhD cat www.phone.example"
    assert cleaned(corpus, typed) == [("Foto FONE fase At PhD cat www.phone.example", typed)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [("ch x", "a line is a rule"), ("c > s / e", "one _"), ("c > s / _ {frnt}", '"{front}"')],
)
def test_a_faulty_rule_is_reported_with_its_line(cli, tmp_path, line, cause):
    rules = tmp_path / "own.rules"
    rules.write_text(f"{{front}} = e i\n{line}\n")
    message = cli("standardise", rules, expect=1).err
    assert "own.rules, line 2" in message and cause in message


def test_rules_of_a_newer_format_are_refused(cli, tmp_path):
    (tmp_path / "new.rules").write_text("version 2\n")
    assert "Upgrade" in cli("transliterate", tmp_path / "new.rules", expect=1).err


@pytest.mark.parametrize(
    ("scheme", "source", "target"),
    [
        ("ethiopic-sera", "ኢትዮጵያ ሰላም ሜክአፕ", "ityoPya selam mEk'ap"),
        ("sera-ethiopic", "ityoPya selam mEk'ap", "ኢትዮጵያ ሰላም ሜክአፕ"),
        ("tifinagh-latin", "ⵜⴰⵎⴰⵣⵉⵖⵜ ⴰⴹⴰⵕ", "tamaziɣt aḍaṛ"),
        ("latin-tifinagh", "Tamaziγt, tafukt", "ⵜⴰⵎⴰⵣⵉⵖⵜ, ⵜⴰⴼⵓⴽⵜ"),
        ("tifinagh-arabic", "ⵜⴰⵎⴰⵣⵉⵖⵜ ⴰⵣⵓⵍ", "تامازيغت أزول"),
        ("arabic-tifinagh", "تامازيغت، أزول أوال", "ⵜⴰⵎⴰⵣⵉⵖⵜ, ⴰⵣⵓⵍ ⴰⵡⴰⵍ"),
        ("uzbek-cyrillic-latin", "Шаҳар ШАҲАР ер цирк", "Shahar SHAHAR yer sirk"),
        ("uzbek-latin-cyrillic", "O'zbekiston yo‘l eshik san'at", "Ўзбекистон йўл эшик санъат"),
    ],
)
def test_schemes_transliterate(cli, scheme, source, target):
    assert cli("transliterate", scheme, stdin=source).out == f"{target}\n"


def test_uzbek_transliteration_matches_the_parallel_declaration(udhr):
    def words(text):
        return set(re.findall(r"[\w']{2,}", re.sub("[‘’ʻʼ]", "'", text)))

    assert words(load_scheme("uzbek-cyrillic-latin")(udhr("uzb-Cyrl"))) == words(udhr("uzb"))


@pytest.mark.parametrize(
    ("there", "back", "code"),
    [("ethiopic-sera", "sera-ethiopic", "amh"), ("tifinagh-latin", "latin-tifinagh", "zgh")],
)
def test_words_survive_a_round_trip(running, there, back, code):
    words = " ".join(re.findall("[ሀ-ፚⴰ-ⵥⵯ]+", " ".join(running(code)[:300])))
    assert load_scheme(back)(load_scheme(there)(words)) == words


def test_a_corpus_in_two_scripts_is_filtered_and_brought_into_one(bench, running, udhr):
    corpus = bench("zgh", transliterate=["latin-tifinagh"])
    corpus.write("sample.txt", udhr("zgh"))
    first, second = [line for line in running("zgh") if not re.search("[^ⴰ-ⵯ .,]", line)][:2]
    latin = load_scheme("tifinagh-latin")(second)
    assert cleaned(corpus, first, latin, running("fra")[5]) == [(first, None), (second, latin)]


def test_an_unknown_scheme_gets_a_suggestion(cli):
    assert '"ethiopic-sera"' in cli("transliterate", "etiopic-sera", expect=2).err


def test_tables_and_short_texts_are_dropped_on_request(bench):
    corpus = bench(tables="drop", min_words=3)
    corpus.add("short", ["Two words"])
    assert (
        cleaned(corpus, "Three words here", Paragraph("1 2 3", "table"))[0][0] == "Three words here"
    )
    assert [drop[:2] for drop in corpus.drops()] == [("short", "too short"), ("a", "table")]
