"""A language: its code, its data files, its casing and its alphabetical order."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Literal

from corpusmith.core.errors import UsageError
from corpusmith.core.settings.toml import read_toml

SHIPPED = Path(__file__).parent.parent / "languages"
UNDETERMINED = "und"
_TAG = re.compile(r"[a-z]{2,3}(-[a-z0-9]{1,8})*", re.IGNORECASE | re.ASCII)
_RIGHT_TO_LEFT_SCRIPTS = {"Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"}


@dataclass(frozen=True)
class Alphabet:
    """The content of a language's alphabet.toml."""

    letters: str = ""
    """The lower-case letters in order, separated by spaces; a digraph is one letter."""
    lower: dict[str, str] = field(default_factory=dict)
    """Capitals whose small letter is not the one that Unicode gives."""
    capital_nouns: bool = False
    """Every noun has a capital, so a sentence's first word is looked up as it stands."""
    direction: Literal["ltr", "rtl"] | None = None


@dataclass(frozen=True)
class Language:
    """A language's data is looked for in the corpus's ``language/`` folder, then in the package."""

    code: str
    """A canonical BCP 47 tag; see ``canonical_code``."""
    own_folder: Path | None = None

    def data_file(self, name: str) -> Path | None:
        """The most specific data file of this name: for ``uz-Cyrl``, that folder before ``uz``."""
        subtags = self.code.split("-")
        folders = [SHIPPED / "-".join(subtags[:end]) for end in range(len(subtags), 0, -1)]
        if self.own_folder:
            folders.insert(0, self.own_folder)
        return next((folder / name for folder in folders if (folder / name).exists()), None)

    @property
    def base(self) -> str:
        """The code without script or region."""
        return self.code.partition("-")[0]

    @cached_property
    def name(self) -> str:
        """The language's English name, or its code if that is not known."""
        name = cldr_name(self.code)
        if name.partition(" ")[0] == self.base:
            return _iso_name(self.base) + name.removeprefix(self.base)
        return name

    @cached_property
    def alphabet(self) -> Alphabet:
        path = self.data_file("alphabet.toml")
        return read_toml(path, Alphabet) if path else Alphabet()

    @cached_property
    def direction(self) -> str:
        """``ltr`` or ``rtl``."""
        import icu

        locale = icu.Locale.forLanguageTag(self.code)
        locale.addLikelySubtags()
        usual = "rtl" if locale.getScript() in _RIGHT_TO_LEFT_SCRIPTS else "ltr"
        return self.alphabet.direction or usual

    def lower(self, text: str) -> str:
        for capital, lower in self.alphabet.lower.items():
            text = text.replace(capital, lower)
        # Python would give İ a combining dot, and so change the length of the text.
        return text.replace("İ", "i").lower()

    def upper(self, text: str) -> str:
        for capital, lower in self.alphabet.lower.items():
            text = text.replace(lower, capital)
        return text.upper()

    def capitalise(self, word: str) -> str:
        return self.upper(word[:1]) + word[1:]

    def sort_key(self) -> Callable[[str], bytes]:
        """A key for the order of the language's alphabet file, or else of Unicode's locale data."""
        letters = [(lower, self.capitalise(lower)) for lower in self.alphabet.letters.split()]
        return _collation_key(self.code, tuple(letters))


def languages_with(data_file: str) -> list[str]:
    """The codes of the languages for which the package has this file."""
    return sorted(path.parent.name for path in SHIPPED.glob(f"*/{data_file}"))


def three_letter_code(code: str) -> str:
    """The ISO 639-3 code of a BCP 47 tag: ``uz-Cyrl`` gives ``uzb``. "und" if there is none."""
    import icu

    base = code.partition("-")[0]
    return base if len(base) == 3 else str(icu.Locale(base).getISO3Language()) or UNDETERMINED


def canonical_code(code: str) -> str:
    """The BCP 47 tag for an ISO 639-1, ISO 639-3 or BCP 47 code: ``tur`` gives ``tr``."""
    import icu

    tag = code.strip().replace("_", "-")
    if not _TAG.fullmatch(tag):
        raise UsageError(
            f'"{code}" is not a language code. Give an ISO 639 or BCP 47 code such as tr, tgk or '
            'uz-Cyrl, or "und" for no language.'
        )
    base, *rest = tag.lower().split("-")
    if len(base) == 3:
        # Only two-letter equivalents are taken: ICU would also turn bxr into its macrolanguage.
        # Its list leaves out Tagalog.
        short = [code for code in (*icu.Locale.getISOLanguages(), "tl") if len(code) == 2]
        by_long_code = {icu.Locale(code).getISO3Language(): code for code in short}
        alias = icu.Locale.createCanonical(base).getLanguage()
        base = by_long_code.get(base, alias if len(alias) == 2 else base)
    cased = {2: str.upper, 4: str.title}
    return "-".join([base, *(cased.get(len(subtag), str.lower)(subtag) for subtag in rest)])


@cache
def _collation_key(code: str, letters: tuple[tuple[str, str], ...]) -> Callable[[str], bytes]:
    import icu

    if letters:
        rules = "".join(f"<{_quoted(lower)}<<<{_quoted(capital)}" for lower, capital in letters)
        collator = icu.RuleBasedCollator(f"&[before 1]{_quoted(letters[0][0])}{rules}")
    else:
        collator = icu.Collator.createInstance(icu.Locale.forLanguageTag(code))
    key: Callable[[str], bytes] = collator.getSortKey
    return key


def _quoted(letter: str) -> str:
    return "".join(char if char.isalpha() else f"\\{char}" for char in letter)


def cldr_name(code: str) -> str:
    """The English name in Unicode's locale data, with the code for a language that those lack."""
    import icu

    return str(icu.Locale.forLanguageTag(code).getDisplayName(icu.Locale("en")))


def _iso_name(code: str) -> str:
    """The name in ISO 639-3, or else the code."""
    from iso639 import Lang, is_language

    if is_language(code, ("pt1", "pt3")) and Lang(code).scope() != "Special":
        return str(Lang(code).name)
    return code
