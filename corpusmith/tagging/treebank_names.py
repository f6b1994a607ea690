"""The names of Universal Dependencies treebanks, from the list of those that are released."""

import re
import tomllib
from functools import cache
from typing import NamedTuple

from corpusmith.core.errors import UsageError
from corpusmith.core.language import SHIPPED, UNDETERMINED, Language, canonical_code

_SHORT_NAME = re.compile(r"([a-z]{2,3})_([a-z0-9]+)", re.IGNORECASE)
_LONG_NAME = re.compile(r"([A-Za-z_]+)-([A-Za-z0-9]+)")

WITHOUT_TEXT = frozenset(
    {"Arabic-NYUAD", "English-GUMReddit", "Japanese-BCCWJ", "Japanese-BCCWJLUW"}
)
"""Those known to withhold their words. Any other that does is found out when it is read."""


class ReleasedLanguage(NamedTuple):
    """A language's code and name as the treebanks have them, and its treebanks' own names."""

    code: str
    name: str
    treebanks: list[str]


@cache
def released_languages() -> list[ReleasedLanguage]:
    lines = (SHIPPED / UNDETERMINED / "treebank_names.txt").read_text(encoding="utf-8").splitlines()
    rows = (line.split() for line in lines if not line.startswith("#"))
    return [ReleasedLanguage(code, name, treebanks) for code, name, *treebanks in rows]


def usual_treebank(language: Language) -> str | None:
    names = tomllib.loads((SHIPPED / UNDETERMINED / "treebanks.toml").read_text(encoding="utf-8"))
    return names.get(language.base)


def treebanks_of(language: Language) -> list[str]:
    """The language's released treebanks: the usual one first, and those without text last."""
    released = _released(language.base)
    names = [f"{released.name}-{each}" for each in released.treebanks] if released else []
    usual = usual_treebank(language)
    return sorted(names, key=lambda name: (name != usual, name in WITHOUT_TEXT))


def repository_name(name: str) -> str:
    """``UD_Turkish-IMST`` for Turkish-IMST or tr_imst, in any letter case.

    A name that is not in the list is spelled by rule, since its treebank may be newer.
    """
    if not (found := _SHORT_NAME.fullmatch(_plain(name)) or _LONG_NAME.fullmatch(_plain(name))):
        raise UsageError(f'"{name}" is not a treebank\'s name. {alternatives(name)}')
    language, treebank = found.groups()
    released = _released(language)
    if found.re is _SHORT_NAME:
        language = released.name if released else Language(canonical_code(language)).name
        treebank = treebank.upper()
    if released:
        spellings = {each.lower(): each for each in released.treebanks}
        language, treebank = released.name, spellings.get(treebank.lower(), treebank)
    return f"UD_{language}-{treebank}".replace(" ", "_")


def is_released(repository: str) -> bool:
    language, _, treebank = _plain(repository).partition("-")
    released = _released(language)
    return released is not None and treebank in released.treebanks


def alternatives(name: str) -> str:
    """A sentence for an error: the released treebanks of the language that the name starts with."""
    if released := _released(_plain(name).partition("-")[0]):
        names = ", ".join(f"{released.name}-{each}" for each in released.treebanks)
        return f"This language has {names}."
    return "Give a name such as Turkish-IMST, as listed on universaldependencies.org, or a URL."


def _plain(name: str) -> str:
    return re.sub(r"(?i)^UD_", "", name.strip().replace(" ", "_"))


def _released(language: str) -> ReleasedLanguage | None:
    """By its name, or by any of its codes."""
    wanted, languages = language.lower(), released_languages()
    found = [each for each in languages if wanted in (each.code, each.name.lower())]
    if not found and re.fullmatch("[a-z]{2,3}", wanted):
        code = canonical_code(wanted)
        found = [each for each in languages if canonical_code(each.code) == code]
    return found[0] if found else None
