"""The one normaliser: repairs of characters that change no spelling, and the key for comparing.

``tidy``, ``plain_hyphens`` and ``straight_quotes`` make the text that a corpus keeps.
``search_key`` goes further, and makes equal all that a reader takes for the same characters. The
key of a cleaned text is the key of its source.

Every query imports this module, so its patterns are compiled when they are first used.
"""

import re
import unicodedata

APOSTROPHES = "'’‘`´ʼʻ"
"""The ways in which an apostrophe, a glottal stop or an ʻokina is typed."""
ZERO_WIDTH_SPACE = "\u200b"

# Joiners stay, since Persian and emoji need them. Control characters are illegal in XML,
# and a terminal's colour codes go whole.
_INVISIBLE = (
    "\x1b\\[[0-9;]*m|"
    "[\0-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)
# A word ends with a letter or a mark, but not with one that stacks the next letter.
_WORD_BREAK = (
    r"((?<=\p{Line_Break=SA})(?<!\p{InSC=Invisible_Stacker})\u200b)\u200b*+"
    r"(?=\p{Line_Break=SA})(?!\p{M})|\u200b+"
)
_LIGATURE = "[\ufb00-\ufb06\ufb50-\ufdc7\ufe70-\ufefc]"
_NO_WESTERN_LETTER = bytes(range(ord("À"))) + "×÷".encode("latin-1")
_CODE_PAGES = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257")
_SAMPLE_CHARACTERS = 20_000
_HYPHENS = "\u2010\u2011\ufe63"
_DOUBLE_QUOTES = "“”„‟«»"
_SINGLE_QUOTES = "‘’‚‛‹›"
_ALIKE = {
    "-": _HYPHENS + "\N{HEBREW PUNCTUATION MAQAF}",
    '"': _DOUBLE_QUOTES + "\N{HEBREW PUNCTUATION GERSHAYIM}",
    "'": _SINGLE_QUOTES + APOSTROPHES[1:] + "ꞌꞋ\N{HEBREW PUNCTUATION GERESH}",
    ":": "\N{MODIFIER LETTER COLON}\N{ARMENIAN FULL STOP}",
    "\N{TIBETAN MARK INTERSYLLABIC TSHEG}": "\N{TIBETAN MARK DELIMITER TSHEG BSTAR}",
    # Letters that NFC does not equate with their parts: Catalan's, and Yiddish and Lao digraphs.
    "l·": "ŀ",
    "L·": "Ŀ",
    "\u05d5\u05d5": "\u05f0",
    "\u05d5\u05d9": "\u05f1",
    "\u05d9\u05d9": "\u05f2",
    "\u0eab\u0e99": "\u0edc",
    "\u0eab\u0ea1": "\u0edd",
}
_NON_JOINER, _JOINER = "\u200c", "\u200d"
_CHILLUS = dict(zip("ണനരലളക", "ൺൻർൽൾൿ", strict=True))
"""Malayalam's final consonants, which are also typed as a consonant, a virama and a joiner."""
_SARA_AM = (("\u0e4d", "\u0e32", "\u0e33"), ("\u0ecd", "\u0eb2", "\u0eb3"))
"""The ring and the long a that are typed for the vowel am, and that vowel, in Thai and Lao."""
_TONE = "[\u0e48-\u0e4b\u0ec8-\u0ecb]"

# A lead byte and a continuation byte of UTF-8, as Western, Cyrillic and Mac code pages show them.
_CONTINUATION = "\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ"
# A search is several times quicker if it begins with one class of characters.
_MOJIBAKE = (
    f"[Â-ðĂĹĐĞ√‚РСв](?:(?<=[Â-ßĂĹĐĞ])[{_CONTINUATION}ˇ˘˛˝łŁźŻ]|(?<=[à-ð])[{_CONTINUATION}]{{2}}"
    f"|(?<=Ã) |(?<=[√‚])[^\0-\x7f]|(?<=[РС])[{_CONTINUATION}Ђ-Џё-џ][РСТУ]|(?<=в)Ђ)"
)


def mend_mojibake(text: str) -> str:
    """Undo UTF-8 that was once read as a code page: ``GÃ¼neÅŸ`` gives ``Güneş``."""
    if text.isascii() or not re.search(_MOJIBAKE, text):
        return text
    import ftfy

    return "\n".join(map(ftfy.fix_encoding, text.split("\n")))


def mend_code_page(texts: list[str], letters: str) -> list[str]:
    """Undo a whole text that was once read as Western: ``Ïðèâåò``, or Turkish ``ýþýk``."""
    from corpusmith.text.charsets import guess_encoding

    start = "\n".join(texts)[:_SAMPLE_CHARACTERS]
    latin = start.encode("latin-1", "ignore")
    western = latin.translate(None, _NO_WESTERN_LETTER).decode("latin-1")
    if letters:
        is_suspect = len(western) - _count_own_letters(western, letters) > 3 + len(western) / 4
    else:
        is_suspect = len(western) > 3 + len(start) / 2
    if not (is_suspect and any(_explains(page, western, letters) for page in _CODE_PAGES)):
        return texts
    try:
        encoded = [text.encode("cp1252") for text in texts]
    except UnicodeEncodeError:
        return texts
    encoding = guess_encoding(b"\n".join(encoded), "cp1252", letters).encoding
    if not _explains(encoding, western, letters):
        return texts
    return [data.decode(encoding, "replace") for data in encoded]


def _explains(encoding: str, western: str, letters: str) -> bool:
    """In that encoding, the Western letters would nearly all be the language's own."""
    meant = western.encode("cp1252").decode(encoding, "replace")
    return _count_own_letters(meant, letters) >= 0.9 * len(western)


def _count_own_letters(text: str, letters: str) -> int:
    own = (
        char for char in set(text) if char.isalpha() and (not letters or char.lower()[0] in letters)
    )
    return sum(map(text.count, own))


def tidy(text: str) -> str:
    """NFC with single spaces, and without invisible characters and printers' ligatures.

    A zero-width space stays where it divides two words of Khmer, Thai, Lao or Burmese.
    """
    # No white space is printable but the plain space.
    if text.isprintable() and "  " not in text and not _has_ligature(text):
        return unicodedata.normalize("NFC", text).strip()
    text = _visible(text)
    if ZERO_WIDTH_SPACE in text:
        import regex

        text = regex.sub(_WORD_BREAK, r"\1", text)
    return " ".join(unicodedata.normalize("NFC", text).split())


def plain_hyphens(text: str) -> str:
    """Dashes are punctuation, and stay."""
    return _replaced(text, _HYPHENS, "-")


def straight_quotes(text: str) -> str:
    """The modifier letters of Uzbek oʻ and Hausa ʼy are not quotation marks, and stay."""
    text = _replaced(_replaced(text, _DOUBLE_QUOTES, '"'), _SINGLE_QUOTES, "'")
    return re.sub(r"(?<=[^\W\d])´(?=\w)", "'", text) if "´" in text else text


def search_key(text: str) -> str:
    """The text as it is compared: tidy, with one apostrophe, one quotation mark and one hyphen.

    Joiners go, and a letter that can be typed whole or in parts has one spelling.
    Case and diacritics stay. A key is its own key.
    """
    return " ".join(unify_characters(text).split())


def unify_characters(text: str) -> str:
    """``search_key`` but for white space, which stays as it is."""
    text = _without_joiners(_visible(text).replace(ZERO_WIDTH_SPACE, ""))
    for ring, long_a, am in _SARA_AM:
        if ring in text:
            text = re.sub(f"{ring}({_TONE}?){long_a}", rf"\1{am}", text)
    text = unicodedata.normalize("NFC", text)
    for usual, others in _ALIKE.items():
        text = _replaced(text, others, usual)
    return text


def may_have(text: str, character: str) -> bool:
    """Whether any character starts with the same byte of UTF-8: far quicker than a search."""
    return not text.isascii() and character.encode()[0] in text.encode(errors="surrogatepass")


def _without_joiners(text: str) -> str:
    if _JOINER in text:
        for consonant, chillu in _CHILLUS.items():
            text = text.replace(consonant + "\N{MALAYALAM SIGN VIRAMA}" + _JOINER, chillu)
    return _replaced(text, _NON_JOINER + _JOINER, "")


def _visible(text: str) -> str:
    if not text.isprintable():
        text = re.sub(_INVISIBLE, "", text)
    if not _has_ligature(text):
        return text
    return re.sub(f"{_LIGATURE}+", lambda found: unicodedata.normalize("NFKC", found[0]), text)


def _has_ligature(text: str) -> bool:
    return may_have(text, "\ufb00") and bool(re.search(_LIGATURE, text))


def _replaced(text: str, characters: str, replacement: str) -> str:
    # Far quicker than str.translate outside ASCII.
    for char in characters:
        text = text.replace(char, replacement)
    return text
