"""What ``%c`` and ``%d`` ignore. Every fold works a character at a time."""

import unicodedata
from collections.abc import Callable, Mapping

import regex

# The marks of Indic and South-East Asian scripts are letters, except for the nukta.
_DIACRITIC = regex.compile(
    r"(?=\p{Mn})[\p{Inherited}\p{Arabic}\p{Hebrew}\p{Syriac}\p{Cyrillic}\p{Ethiopic}\p{Nko}"
    r"\p{Adlam}\p{Coptic}\p{Samaritan}\p{Mandaic}\p{InSC=Nukta}]"
)
_FINAL_SIGMA = regex.compile(r"(?<=\w)σ\b")
# Letters that fold to a small letter whose own capital is another one.
_SECOND_FORMS = "ςſµẞϐϑϕϖϰϱϵϴẛ\u1fbe\u2126\u212a\u212b"


class _Table(dict[int, str]):
    """A table for ``str.translate`` that fills itself."""

    def __init__(self, fold: Callable[[str], str]) -> None:
        self._fold = fold

    def __missing__(self, code: int) -> str:
        self[code] = self._fold(chr(code))
        return self[code]


class Folding:
    """``lower`` holds the capitals whose small letter, in this language, is not Unicode's."""

    def __init__(self, lower: Mapping[str, str]) -> None:
        self._lower = {big: small for big, small in lower.items() if len(big) == len(small) == 1}
        self._tables = {"c": _Table(self._case), "d": _Table(_bare), "cd": _Table(self._both)}

    def fold(self, text: str, flags: str) -> str:
        """``flags`` is "", "c", "d" or "cd"."""
        return text.translate(self._tables[flags]) if flags else text

    def lowered(self, text: str) -> str:
        """Folded as by ``%c``, and spelt to be read: a Greek word ends in ς."""
        folded = self.fold(text, "c")
        return _FINAL_SIGMA.sub("ς", folded) if "σ" in folded else folded

    def variants(self, char: str, flags: str) -> str:
        """The characters that the flags make equal to this one."""
        folded = self.fold(char, flags)
        near = {char, *char.lower(), *char.upper(), *char.title(), *folded, *folded.upper()}
        near.update(_SECOND_FORMS, self._lower, self._lower.values())
        return "".join(sorted(other for other in near if self.fold(other, flags) == folded))

    def _case(self, char: str) -> str:
        return self._lower.get(char) or _simple_fold(char)

    def _both(self, char: str) -> str:
        # Whatever either flag makes equal stays equal: in Turkish, ı is I, I is İ and İ is i.
        small = self._case(char)
        capital = next((big for big, own in self._lower.items() if own == small), small)
        return "".join(map(_simple_fold, _bare(capital)))


def _simple_fold(char: str) -> str:
    return next((small for small in (char.casefold(), char.lower()) if len(small) == 1), char)


def _bare(char: str) -> str:
    parts = unicodedata.normalize("NFD", char)
    bare = _DIACRITIC.sub("", parts)
    return char if bare == parts else unicodedata.normalize("NFC", bare)
