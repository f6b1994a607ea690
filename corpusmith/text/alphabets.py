"""The letters and scripts of a language, from its data files or else from Unicode's."""

from collections import Counter
from functools import cache
from pathlib import Path

from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.text.decoding import legacy_encoding, open_text

SAMPLE_CHARACTERS = 300_000
"""How much of a sample is read."""


def letters_of(language: Language) -> str:
    """The language's small letters, in no order; empty if nothing tells them."""
    letters = set(language.alphabet.letters) | set("".join(standard_letters(language.code)))
    if sample := language.data_file("sample.txt"):
        with open_text(sample, letters="".join(letters)) as file:
            counts = Counter(language.lower(file.read(SAMPLE_CHARACTERS)))
        letters.update(char for char, count in counts.items() if count > 1)
    return "".join(sorted(filter(str.isalpha, letters)))


def code_page(path: Path, language: Language | None) -> str | None:
    """The encoding to read a file of this language in; None if the file's own bytes tell it."""
    return legacy_encoding(path, lambda: letters_of(language)) if language else None


@cache
def script_of(letter: str) -> str:
    """The ISO 15924 code of a letter's script, such as ``Cyrl``."""
    import icu

    return str(icu.Script.getScript(letter).getShortName())


@cache
def standard_letters(code: str) -> tuple[str, ...]:
    """The alphabet in Unicode's locale data (CLDR), in which a digraph is one letter."""
    import icu

    known = icu.Locale.getAvailableLocales()
    name = code.replace("-", "_")
    name = name if name in known else name.partition("_")[0]
    # For a locale that it lacks, ICU would answer with the letters of the machine's own.
    if code == UNDETERMINED or name not in known:
        return ()
    return tuple(icu.LocaleData(name).getExemplarSet())
