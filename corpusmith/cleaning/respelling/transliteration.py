"""Transliteration schemes by name: the shipped rule files, ICU's SERA, or a user's own file."""

import re
from collections.abc import Callable
from pathlib import Path

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.language import SHIPPED, UNDETERMINED, Language, canonical_code

_ICU = {"ethiopic-sera": "Ethiopic-Latin/SERA", "sera-ethiopic": "Latin-Ethiopic/SERA"}
_BEFORE_GLOTTAL = re.compile("[ሀ-ፗ](?=አ)")
_OPPOSITES = (
    ("ethiopic-sera", "sera-ethiopic"),
    ("tifinagh-latin", "latin-tifinagh"),
    ("tifinagh-arabic", "arabic-tifinagh"),
    ("uzbek-cyrillic-latin", "uzbek-latin-cyrillic"),
)
_OPPOSITE = {**dict(_OPPOSITES), **{second: first for first, second in _OPPOSITES}}


def scheme_names() -> list[str]:
    """The schemes that need no file of the user's."""
    return sorted(_OPPOSITE)


def scheme_source(scheme: str, folder: Path = Path()) -> Path | str:
    """The rule file of a scheme, or its name if ICU provides it. Paths start from ``folder``."""
    name = scheme.lower()
    if name in _ICU:
        return name
    if name in _OPPOSITE:
        return next(SHIPPED.glob(f"*/{name}.rules"))
    path = folder / Path(scheme).expanduser()
    if not path.is_file():
        raise UsageError(
            f'"{scheme}" is neither a transliteration scheme nor a rule file. '
            + suggest(scheme, _OPPOSITE)
        )
    return path


def opposite(scheme: str) -> str | None:
    """The shipped scheme that goes the other way."""
    return _OPPOSITE.get(scheme.lower())


def load_scheme(scheme: str | Path, language: Language | None = None) -> Callable[[str], str]:
    """``language`` gives the casing for a rule file."""
    source = scheme if isinstance(scheme, Path) else scheme_source(scheme)
    if isinstance(source, str):
        return _by_icu(source)
    from corpusmith.cleaning.respelling.rules import SpellingRules

    return SpellingRules(source, language or Language(UNDETERMINED))


def _by_icu(scheme: str) -> Callable[[str], str]:
    import icu

    transliterator = icu.Transliterator.createInstance(_ICU[scheme])

    def transliterate(text: str) -> str:
        if scheme == "ethiopic-sera":
            text = _BEFORE_GLOTTAL.sub(_separated, text)
        return str(transliterator.transliterate(text))

    return transliterate


def _separated(syllable: re.Match[str]) -> str:
    """ICU writes ክአ as ka, which is ካ. SERA's apostrophe keeps the two apart."""
    is_sixth_or_seventh_order = ord(syllable[0]) % 8 in (5, 6)
    return f"{syllable[0]}'" if is_sixth_or_seventh_order else syllable[0]


def standard_rules(language: Language) -> Path:
    if path := language.data_file("standard.rules"):
        return path
    raise UsageError(
        f'There are no rules that standardise the spelling of "{language.code}". Write them in '
        "a file; a corpus looks for it as language/standard.rules."
    )


def load_standard(rules: str) -> Callable[[str], str]:
    """The standardisation in a rule file, or that of the language with this code."""
    path = Path(rules).expanduser()
    if path.suffix or path.is_file() or len(path.parts) > 1:
        return load_scheme(path)
    language = Language(canonical_code(rules))
    return load_scheme(standard_rules(language), language)
