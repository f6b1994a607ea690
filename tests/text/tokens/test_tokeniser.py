import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpusmith.core.document import Document
from corpusmith.core.errors import InputError
from corpusmith.core.language import SHIPPED, Language
from corpusmith.text.tokens.abbreviations import find_abbreviations
from corpusmith.text.tokens.tokeniser import Tokeniser

ANY = Tokeniser(Language("und"))


@pytest.mark.parametrize(
    ("code", "text", "tokens"),
    [
        ("tr", "Ankara'da, İMKB’nin 1990'lı", "Ankara'da , İMKB’nin 1990'lı"),
        ("tr", "Prof. Dr. A. Gül, A.Ş.'nin 3. katı", "Prof. Dr. A. Gül , A.Ş.'nin 3. katı"),
        ("tr", "'Evet' dedi...", "' Evet ' dedi ..."),
        ("uz", "Oʻzbekiston, tog‘ va bog'.", "Oʻzbekiston , tog‘ va bog' ."),
        ("ga", "D'fhág an t-uisce ár n-athair (b)", "D' fhág an t-uisce ár n-athair (b)"),
        ("ha", "ʼyan da 'ya'ya.", "ʼyan da 'ya'ya ."),
        ("am", "ሰው፡ሁሉ፡ነው።", "ሰው ፡ ሁሉ ፡ ነው ።"),
        ("hu", "jön-e a Kft.-től film- és", "jön -e a Kft.-től film- és"),
        ("is", "hv. þm. kom t.d. 5. maí", "hv. þm. kom t.d. 5. maí"),
        ("und", "(https://a.org/x_(y)?q=1&r=2).", "( https://a.org/x_(y)?q=1&r=2 ) ."),
        ("und", "a.b@c.org, #tag @me", "a.b@c.org , #tag @me"),
        ("und", "1.234,50 12:30 3/4 5%", "1.234,50 12:30 3/4 5 %"),
        ("und", "ok👩🏽‍🔬🇹🇷🇮🇪!", "ok 👩🏽‍🔬 🇹🇷 🇮🇪 !"),
        ("und", "o\u0323\u0300ro\u0323\u0300, हिन्दी।", "o\u0323\u0300ro\u0323\u0300 , हिन्दी ।"),
        ("und", "می\u200cخواهم؟", "می\u200cخواهم ؟"),
        ("hy", "Ո՞վ է, ասա՛:", "Ո՞վ է , ասա՛ :"),
        ("he", 'דו"ח של ח״כים, וכו\' ו"שלום"', 'דו"ח של ח״כים , וכו\' ו " שלום "'),
        ("moh", "Ó:nen ki' wáhi: 12:30", "Ó:nen ki' wáhi : 12:30"),
        ("en", "Note:this dogs' day", "Note : this dogs ' day"),
        ("to", "‘Oku ou ‘alu, 'mālō' pē", "‘Oku ou ‘alu , ' mālō ' pē"),
        ("haw", "'Ua 'ike au.'", "' Ua 'ike au . '"),
        ("yua", "le ja' yéetel 'ka'", "le ja' yéetel ' ka '"),
        ("yua", "'Bix a beel.", "' Bix a beel ."),
        ("qu", "mich' t'anta", "mich' t'anta"),
        ("dz", "རྫོང་ཁ་ཤེས།", "རྫོང་ ཁ་ ཤེས །"),
        ("naq", "||Îb ge |gui ≠khoa !nâ, Khoe!hao!", "||Îb ge |gui ≠khoa !nâ , Khoe!hao !"),
        ("am", "ዶ/ር ት/ቤት እና/ወይም", "ዶ/ር ት/ቤት እና / ወይም"),
        ("en", "U.S.A, U.S.S.R's J.R.R.Tolkien U.S.A.", "U.S.A , U.S.S.R's J.R.R. Tolkien U.S.A."),
        ("el", "Ό,τι θες,το ό,τι", "Ό,τι θες , το ό,τι"),
        ("ur", "یو۔ایس۔اے گیا۔", "یو۔ایس۔اے گیا ۔"),
        ("ja", "３．５キロ", "３．５ キロ"),
        ("ur", "\u0601۱۹۴۷ میں", "\u0601۱۹۴۷ میں"),
        ("shn", "ထိုင် ႁွင်း", "ထိုင် ႁွင်း"),
        ("mnw", "မၞိဟ် သိက္ခာ", "မၞိဟ် သိက္ခာ"),
        ("th", "ภาษาไทย", "ภาษา ไทย"),
        ("km", "ផ្ទះ\u200bរបស់\u200bខ្ញុំ \u200b ។", "ផ្ទះ របស់ ខ្ញុំ ។"),
    ],
)
def test_tokens(code, text, tokens):
    assert Tokeniser(Language(code)).tokenise(text).words == tokens.split()


@pytest.mark.parametrize(
    ("code", "sentences"),
    [
        ("tr", ["Dr. Gül 2. Dünya Savaşı'nı anlattı.", "Elma, armut vb.", "Sonra gitti."]),
        ("ur", ["اے۔ پی۔ جے۔ کلام آئے۔", "ن۔ م۔ راشد نے چائے پی۔", "پھر ایم. اسلم گئے۔"]),
        ("ur", ["وہ آئی۔", "اس نے کیا ایم اے۔", "پھر گئی۔"]),
        ("he", ["הוא לומד בכיתה ב.", "שם קרא את א. ב. יהושע.", "ש. שלום כתב."]),
        ("yi", ["דאָס האָט ה. לייוויק געשריבן."]),
        ("tr", ['"Geldi mi?" diye sordu.', '"Geldi."', "Akıllı (!) Ali gitti…"]),
        ("am", ["ሰው፡ነው።", "መጣ፡፡", "ሄደ?"]),
        ("und", ["Ин ҷо буд.", "Ӯ рафт!"]),
        ("hy", ["Նա եկավ ժամը 5:30-ին:", "Ո՞վ է։", "Չգիտեմ:"]),
        ("hbo", ["ויהי אור׃", "וירא אלהים׃"]),
        ("si", ["මම ගියෙමි෴", "ඔහු ආවේය෴"]),
        ("el", ["Πού είσαι;", "Εδώ."]),
        ("en", ["Two things: Tea; Coffee | Milk."]),
        ("ka", ["ეს არის BBC.", "ის წავიდა."]),
        ("ta", ["எம். ஜி. ராமச்சந்திரன் வந்தார்.", "மு.க. அழகிரி போனார்."]),
        ("hi", ["यह घर है.", "एम. एस. धोनी ने चाय दी.", "फिर वि. वा. शिरवाडकर आए |", "ठीक।"]),
        ("ar", ["جاء د. سمير.", "ثم ذهب."]),
        ("my", ["သူလာသည်၊ ထမင်းစားသည်။", "ပြန်သွားသည်။"]),
        ("bo", ["ང་འགྲོ། །", "ཁོ་ཡོང་།"]),
        ("th", ["แม่ไปตลาดทุกเช้า", "พ่ออ่านหนังสือที่บ้าน 2 เล่ม และ ดูข่าว"]),
        ("en", ["Run make -f ../gentoo or ..\\Notes.", "Then wait...", "/Home is next."]),
        ("und", ["no capitals here.", "none at all."]),
    ],
)
def test_sentences(code, sentences):
    found = Tokeniser(Language(code)).sentences(" ".join(sentences))
    assert ["".join(each.words) for each in found] == [each.replace(" ", "") for each in sentences]


@pytest.mark.parametrize("code", ["und", "ga", "uz"])
def test_the_text_is_rebuilt_exactly(code):
    tokeniser = Tokeniser(Language(code))

    @given(st.text() | st.text("ad'.-1:A( )\n።\u0301\u200d😀中"))
    def check(text):
        tokens = tokeniser.tokenise(text)
        document = Document(columns={"word": tokens.words}, glued=tokens.glued)
        assert document.text == " ".join(text.replace("\u200b", "").split())
        ends = tokeniser.sentence_ends(tokens)
        assert ends == sorted(set(ends))
        assert ends[-1:] == [len(tokens.words)][: len(tokens.words)]

    check()


@pytest.mark.parametrize("piece", ["a.", "a@", "www.(", "?", "a-"])
def test_a_very_long_run_without_spaces_is_divided_whole(piece):
    assert "".join(ANY.tokenise(piece * 20_000).words) == piece * 20_000


def test_every_shipped_rule_file_loads():
    for path in SHIPPED.glob("*/tokens.toml"):
        assert Tokeniser(Language(path.parent.name)).tokenise("qq qq").words == ["qq", "qq"]


def test_a_corpus_adds_its_own_abbreviations(tmp_path):
    (tmp_path / "abbreviations.txt").write_text("Mlm.  # a title\nnk\n", encoding="utf-16")
    sentences = Tokeniser(Language("sw", tmp_path)).sentences("Mlm. Juma alikuja nk. Basi.")
    assert [each.words for each in sentences] == [["Mlm.", "Juma", "alikuja", "nk."], ["Basi", "."]]


@pytest.mark.parametrize(
    ("ends", "text", "sentences"),
    [
        (
            '"//"',
            "I don come // you dey ?// E good. Na so",
            ["Idoncome//", "youdey?//", "Egood.", "Naso"],
        ),
        ('" "', "ກິນເຂົ້າ ໄປ 5 ຄົນ", ["ກິນເຂົ້າ", "ໄປ5ຄົນ"]),
    ],
)
def test_the_rules_name_further_sentence_ends(tmp_path, ends, text, sentences):
    (tmp_path / "tokens.toml").write_text(f"sentence_ends = [{ends}]")
    found = Tokeniser(Language("und", tmp_path)).sentences(text)
    assert ["".join(each.words) for each in found] == sentences


def test_a_sentence_end_of_two_tokens_is_refused(tmp_path):
    (tmp_path / "tokens.toml").write_text('sentence_ends = ["/ /"]')
    with pytest.raises(InputError, match=r"tokens\.toml.*not one token"):
        Tokeniser(Language("und", tmp_path))


def test_a_bad_pattern_is_refused_with_its_file(tmp_path):
    (tmp_path / "tokens.toml").write_text("patterns = ['(']")
    with pytest.raises(InputError, match=r"tokens\.toml.*not a regular expression"):
        Tokeniser(Language("und", tmp_path))


def test_abbreviations_are_told_from_verbs_that_end_sentences():
    paragraph = "Mlm. Juma 5 kgr. un aldı. Sonra ev aldı. Ev güzel."
    found = find_abbreviations([ANY.tokenise(paragraph).words] * 6, Language("und"))
    assert [each.word for each in found] == ["Mlm.", "kgr."]
