"""The scripts in which a corpus language is written, and the script of a text."""

from collections import Counter
from functools import cache

import icu
import regex

from corpusmith.cleaning.langid.profiles import Sample
from corpusmith.core.language import Language
from corpusmith.text.alphabets import script_of, standard_letters

_SECOND_SCRIPTS = {"sr": "Latn", "uz": "Cyrl", "crh": "Latn", "gom": "Latn"}
"""Those that py3langid knows a language in, besides its usual one."""
_MIXTURES = {
    "Hans": {"Hani"},
    "Hant": {"Hani"},
    "Jpan": {"Hani", "Hira", "Kana"},
    "Kore": {"Hang", "Hani"},
}
_SHARED = ("Zyyy", "Zinh", "Zzzz")
_WEIGHTS = {"Hani": 3, "Hang": 2, "Hira": 2, "Kana": 2, "Ethi": 2}
"""The letters of an alphabet that one sign stands for."""
_LETTERS_OF_TEXT = 32
_LETTERS_OF_SAMPLE = 2000
_SAMPLE_SHARE = 0.05
"""A sample with less of a script only has names in it."""
_NUMBERING = regex.compile(r"\p{Cased}|[ivxlc]+")


class LanguageScripts:
    """Scripts are ISO 15924 codes.

    ``own`` are those of the language: the one in its code, or else its usual ones and its sample's.
    ``learned`` are those in which the built-in model or the sample shows the language.
    """

    def __init__(self, language: Language, sample: Sample | None, is_built_in: bool) -> None:
        self._base = language.base
        usual = _usual_scripts(language.base)
        self.learned = set(usual) if is_built_in else set()
        if sample:
            counts = count_scripts(" ".join(sample.lines), _LETTERS_OF_SAMPLE)
            self.learned |= {s for s in counts if counts[s] >= _SAMPLE_SHARE * counts.total()}
        self.named = _parts(icu.Locale(language.code.replace("-", "_")).getScript())
        alphabet = language.alphabet.letters + "".join(standard_letters(language.code))
        self.own = self.learned | self.named | set(count_scripts(alphabet, len(alphabet) + 1))

    def is_own(self, script: str) -> bool:
        """A script that serves this language above all is its own: Mongolian, Javanese."""
        return script in self.own or _main_language(script) == self._base


def count_scripts(text: str, letters: int = _LETTERS_OF_TEXT) -> Counter[str]:
    """The weight of each script among about so many letters, taken evenly from a text."""
    counts: Counter[str] = Counter()
    for letter in filter(str.isalpha, text[:: len(text) // letters + 1]):
        if (script := script_of(letter)) not in _SHARED:
            counts[script] += _WEIGHTS.get(script, 1)
    return counts


def is_numbering(text: str) -> bool:
    """Whether lower-cased text is a lone letter or a Roman numeral, which any script may borrow."""
    return bool(_NUMBERING.fullmatch(text))


def rival_in(script: str, rival: str) -> str:
    """The rival, if it is written in this script; else the script's code, such as ``und-Mong``."""
    return rival if rival and script in _usual_scripts(rival) else f"und-{script}"


@cache
def _usual_scripts(code: str) -> frozenset[str]:
    likely = icu.Locale(code.replace("-", "_")).addLikelySubtags().getScript()
    return frozenset(_parts(likely, _SECOND_SCRIPTS.get(code, "")))


@cache
def _main_language(script: str) -> str:
    return str(icu.Locale(f"und_{script}").addLikelySubtags().getLanguage())


def _parts(*scripts: str) -> set[str]:
    return {part for script in filter(None, scripts) for part in _MIXTURES.get(script, {script})}
