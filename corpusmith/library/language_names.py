"""Finds a language by its name: in English, in the language itself, or as ISO 639-3 has it.

The names come from Unicode's locale data, through ICU, and from the tables of ISO 639-3. Case and
diacritics are ignored. A name goes before a code, so "Ga" is the language of Ghana and not Irish.
"""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from corpusmith.core.errors import UsageError
from corpusmith.core.language import UNDETERMINED, Language, canonical_code, cldr_name

_CODE_IN_LABEL = re.compile(r".*\[([\w-]+)\]")
_CODE = re.compile(r"[a-z]{2,3}([-_][A-Za-z0-9]{2,8})*", re.IGNORECASE | re.ASCII)
_NO_LANGUAGE = "Several languages, or none"


class NamedLanguage(NamedTuple):
    """A language under one of its names."""

    name: str
    code: str
    rank: int
    """0 for its usual English name, and more for names that are less sure to be meant."""

    @property
    def label(self) -> str:
        """It names the language beyond doubt."""
        return f"{language_name(self.code)} [{self.code}]"


def language_name(code: str) -> str:
    return _NO_LANGUAGE if code == UNDETERMINED else Language(code).name


def suggest_languages(typed: str, most: int = 12) -> list[NamedLanguage]:
    """Those with a name that has the typed letters, the likeliest first."""
    wanted = _folded(typed)
    found = [
        ((key != wanted, not key.startswith(wanted), each.rank, len(each.code), key), each)
        for key, each in _names()
        if wanted and (f" {wanted}" in f" {key}" or each.code == wanted)
    ]
    by_code: dict[str, NamedLanguage] = {}
    for _, each in sorted(found):
        by_code.setdefault(each.code, each)
    return list(by_code.values())[:most]


def find_language(typed: str) -> str:
    """The code of the language that a name, a label or a code stands for."""
    typed = typed.strip()
    if labelled := _CODE_IN_LABEL.fullmatch(typed):
        return canonical_code(labelled[1])
    wanted = _folded(typed)
    named = [each for key, each in _names() if key == wanted]
    best = {each.code: each for each in named if each.rank == min(one.rank for one in named)}
    if len(best) == 1:
        return next(iter(best))
    if not best and _CODE.fullmatch(typed):
        code = canonical_code(typed)
        # ISO 639 leaves qaa to qtz to languages that have no code.
        if language_name(code) != code or "qaa" <= code <= "qtz":
            return code
    if near := list(best.values()) or suggest_languages(typed, 5):
        raise UsageError(f"Which language is meant? {'; '.join(each.label for each in near)}.")
    raise UsageError(
        f'No language is known as "{typed}". Try another name or its ISO 639 code, or "qaa" if '
        "it has none."
    )


def needs_sample(code: str) -> bool:
    """Whether the language filter cannot tell this language from others without a sample."""
    from corpusmith.cleaning.langid.filter import LanguageFilter, LanguageFilterConfig
    from corpusmith.core.settings.cleaning import CleaningSettings

    config = LanguageFilterConfig.of(Language(code), CleaningSettings())
    return bool(LanguageFilter(config).advice)


@cache
def _iso_names() -> dict[str, str]:
    from iso639 import iter_langs

    languages = (each for each in iter_langs() if each.pt3 and each.scope() != "Special")
    return {each.pt1 or each.pt3: each.name for each in languages}


@cache
def _names() -> list[tuple[str, NamedLanguage]]:
    """Every name, after its folded form."""
    import icu
    from iso639 import Lang

    names = [NamedLanguage(_NO_LANGUAGE, UNDETERMINED, 0)]
    locales = icu.Locale.getAvailableLocales().values()
    with_script = {f"{it.getLanguage()}-{it.getScript()}" for it in locales if it.getScript()}
    written_in = {locale.getLanguage() for locale in locales}
    for code in (*_iso_names(), *sorted(with_script)):
        if (english := cldr_name(code)) != code:
            names.append(NamedLanguage(english, code, 0))
        if code in written_in or code in with_script:
            locale = icu.Locale.forLanguageTag(code)
            names.append(NamedLanguage(str(locale.getDisplayName(locale)), code, 2))
    for code, name in _iso_names().items():
        names.append(NamedLanguage(name, code, 1))
        names += [NamedLanguage(other, code, 3) for other in Lang(code).other_names()]
    return [(_folded(each.name), each) for each in names]


def _folded(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name.casefold())
    bare = "".join(char for char in letters if not unicodedata.combining(char))
    return " ".join(re.sub(r"[-(),]", " ", bare).split())
