"""Repairs of characters that change no spelling: mojibake, invisible marks, spaces and quotes."""

import re
import unicodedata

from corpusmith.core.charsets import guess_encoding

# Joiners stay, since Persian and emoji need them. Control characters are illegal in XML,
# and a terminal's colour codes go whole.
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|"
    "[\0-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)
_LIGATURES = re.compile("[\ufb00-\ufb06\ufb50-\ufdc7\ufe70-\ufefc]+")
_WESTERN_LETTER = re.compile("[à-öø-ÿ]")
_JUDGED = 20_000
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
    whole = "\n".join(texts)
    western = _WESTERN_LETTER.findall(whole[:_JUDGED].lower())
    if letters:
        is_suspect = sum(letter not in letters for letter in western) > 3 + len(western) / 4
    else:
        is_suspect = len(western) > 3 + min(len(whole), _JUDGED) / 2
    if not is_suspect:
        return texts
    try:
        encoded = [text.encode("cp1252") for text in texts]
    except UnicodeEncodeError:
        return texts
    encoding = guess_encoding(b"\n".join(encoded), "cp1252", letters).encoding
    mended = [data.decode(encoding, "replace") for data in encoded]
    found = [char for char in "".join(mended)[:_JUDGED].lower() if char > "\x7f" and char.isalpha()]
    fitting = sum(not letters or char in letters for char in found)
    return mended if fitting >= 0.9 * len(western) else texts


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
