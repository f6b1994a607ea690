"""Repairs of characters that change no spelling: mojibake, invisible marks, spaces and quotes."""

import re
import unicodedata

from corpusmith.text.charsets import guess_encoding

# Joiners stay, since Persian and emoji need them. Control characters are illegal in XML,
# and a terminal's colour codes go whole.
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|"
    "[\0-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)
_LIGATURES = re.compile("[\ufb00-\ufb06\ufb50-\ufdc7\ufe70-\ufefc]+")
_WESTERN_LETTER = re.compile("[À-ÖØ-öø-ÿ]")
_CODE_PAGES = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257")
_SAMPLE_CHARACTERS = 20_000
_HYPHENS = re.compile("[\u2010\u2011\ufe63]")
_DOUBLE_QUOTES = re.compile("[“”„‟«»]")
_SINGLE_QUOTES = re.compile(r"[‘’‚‛‹›]|(?<=[^\W\d])´(?=\w)")

# A lead byte and a continuation byte of UTF-8, as Western, Cyrillic and Mac code pages show them.
_CONTINUATION = "\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ"
_MOJIBAKE = re.compile(
    f"[Â-ßĂĹĐĞ][{_CONTINUATION}ˇ˘˛˝łŁźŻ]|[à-ð][{_CONTINUATION}]{{2}}|Ã |[√‚][^\0-\x7f]"
    f"|[РС][{_CONTINUATION}Ђ-Џё-џ][РСТУ]|вЂ"
)


def mend_mojibake(text: str) -> str:
    """Undo UTF-8 that was once read as a code page: ``GÃ¼neÅŸ`` gives ``Güneş``."""
    if text.isascii() or not _MOJIBAKE.search(text):
        return text
    import ftfy

    return "\n".join(map(ftfy.fix_encoding, text.split("\n")))


def mend_code_page(texts: list[str], letters: str) -> list[str]:
    """Undo a whole text that was once read as Western: ``Ïðèâåò``, or Turkish ``ýþýk``."""
    start = "\n".join(texts)[:_SAMPLE_CHARACTERS]
    western = "".join(_WESTERN_LETTER.findall(start))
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
    """NFC with single spaces, and without invisible characters and printers' ligatures."""
    text = _INVISIBLE.sub("", text)
    if not text.isascii():
        text = _LIGATURES.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
        text = unicodedata.normalize("NFC", text)
    return " ".join(text.split())


def plain_hyphens(text: str) -> str:
    """Dashes are punctuation, and stay."""
    return _HYPHENS.sub("-", text)


def straight_quotes(text: str) -> str:
    """The modifier letters of Uzbek oʻ and Hausa ʼy are not quotation marks, and stay."""
    return _SINGLE_QUOTES.sub("'", _DOUBLE_QUOTES.sub('"', text))
