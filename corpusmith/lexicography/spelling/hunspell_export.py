"""Writes a Hunspell dictionary: a .dic of words and an .aff of the suffixes that they share."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from rapidfuzz.distance import Prefix

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.files import write_atomically
from corpusmith.lexicography.spelling.error_model import DOUBLING, ErrorModel, bare
from corpusmith.text.words import WORD

_MOST_FLAGS = 60_000
_MOST_REPLACEMENTS = 200

_Endings = tuple[tuple[str, str], ...]
"""For each further form, what is taken off the listed word and what is put on."""


def write_hunspell(base: Path, forms: Iterable[tuple[str, str]], error_model: ErrorModel) -> int:
    """Write ``base``.dic and .aff for forms and their lemmas; return how many forms they hold."""
    families: dict[tuple[str, str], set[str]] = {}
    for form, lemma in forms:
        if WORD.fullmatch(form):
            # A suffix cannot change a word's first letter, so mutated forms are a family apart.
            families.setdefault((lemma, form[0]), set()).add(form)
    if not families:
        raise CorpusmithError(
            "This analyser's words cannot be listed. Give a corpus or --frequencies, and those of "
            "its words that the analyser knows are written."
        )
    words = sorted({_factored(family) for family in families.values()})
    uses = Counter(endings for _, endings in words if endings)
    shared = [endings for endings, count in uses.most_common(_MOST_FLAGS) if count > 1]
    flags = {endings: flag for flag, endings in enumerate(shared, 1)}
    lines = sorted({line for word in words for line in _dic_lines(*word, flags)})
    letters = Counter(letter for family in families.values() for letter in "".join(family))
    affixes = [*_options(letters, error_model), *_suffix_lines(flags)]
    write_atomically(base.with_name(f"{base.name}.aff"), "\n".join(affixes) + "\n")
    write_atomically(base.with_name(f"{base.name}.dic"), "\n".join([str(len(lines)), *lines, ""]))
    return len(set().union(*families.values()))


def _factored(family: set[str]) -> tuple[str, _Endings]:
    first, *others = sorted(family, key=lambda form: (len(form), form))
    shared = (Prefix.similarity(first, form) for form in others)
    return first, tuple((first[at:], form[at:]) for at, form in zip(shared, others, strict=True))


def _dic_lines(word: str, endings: _Endings, flags: dict[_Endings, int]) -> list[str]:
    if endings in flags:
        return [f"{word}/{flags[endings]}"]
    return [word, *(word.removesuffix(strip) + add for strip, add in endings)]


def _suffix_lines(flags: dict[_Endings, int]) -> Iterator[str]:
    for endings, flag in flags.items():
        yield f"\nSFX {flag} N {len(endings)}"
        yield from (f"SFX {flag} {strip or 0} {add or 0} ." for strip, add in endings)


def _options(letters: Counter[str], error_model: ErrorModel) -> Iterator[str]:
    usual_first = sorted(letters, key=lambda letter: (-letters[letter], letter))
    yield from ("SET UTF-8", "FLAG num", f"TRY {''.join(usual_first)}")
    if inner := "".join(letter for letter in usual_first if not letter.isalpha()):
        yield f"WORDCHARS {inner}"
    if keys := "|".join(row for row in error_model.keyboard if letters.keys() & set(row)):
        yield f"KEY {keys}"
    related: dict[str, set[str]] = {}
    for letter in letters:
        related.setdefault(bare(letter), {bare(letter)}).add(letter)
    groups = ["".join(sorted(group)) for group in related.values() if len(group) > 1]
    yield from _table("MAP", sorted(groups))
    likely = sorted(
        (cost, f"{typed} {meant.strip('^$')}")
        for meant, typings in error_model.confusions.items()
        for typed, cost in typings.items()
        if cost < DOUBLING and typed.strip("^$").isalpha() and meant.strip("^$").isalpha()
    )
    yield from _table("REP", [pair for _, pair in likely[:_MOST_REPLACEMENTS]])


def _table(name: str, rows: list[str]) -> list[str]:
    return [f"{name} {row}" for row in (len(rows), *rows)] if rows else []
