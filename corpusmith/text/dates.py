"""What every reader of dates needs: the digits of any script, and the names of the months."""

import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache


def ascii_digits(text: str) -> str:
    """The text with 0 to 9 for the digits of other scripts."""
    return "".join(str(unicodedata.decimal(char, char)) for char in text)


@lru_cache(maxsize=512)
def month_names(code: str) -> Mapping[str, int]:
    """The Gregorian months in a language, by their case-folded names: full ones, then short."""
    import icu

    tag = code.replace("_", "-")
    # For a language that it lacks, ICU would answer in the machine's own.
    if tag.partition("-")[0].lower() not in languages_with_months():
        return {}
    try:
        symbols = icu.DateFormatSymbols(icu.Locale.forLanguageTag(f"{tag}-u-ca-gregory"))
    except icu.ICUError:
        return {}
    alone = symbols.getMonths(symbols.STANDALONE, symbols.WIDE)
    names: dict[str, int] = {}
    for months in (symbols.getMonths(), alone, symbols.getShortMonths()):
        for number, name in enumerate(months[:12], 1):
            names.setdefault(name.casefold().rstrip("."), number)
    return names


@cache
def languages_with_months() -> frozenset[str]:
    import icu

    return frozenset(locale.partition("_")[0] for locale in icu.Locale.getAvailableLocales())
