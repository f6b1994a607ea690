"""Tells of originals that a translation memory holds once for each language.

Where two translations divide a passage differently, each has units of its own. A unit's original
is compared with that of the latest unit in each language that it lacks. It counts as repeated if
one holds the other; passages that merely overlap are not seen.
"""

from collections.abc import Iterable, Iterator

from corpusmith.core.plural import counted
from corpusmith.corpora.source import Source
from corpusmith.corpora.translations.units import Unit


def noting_repeats(source: Source, units: Iterable[Unit]) -> Iterator[Unit]:
    """The same units. The note is made after the last."""
    latest: dict[str, tuple[str, set[str]]] = {}
    passages = words = 0
    for unit in units:
        yield unit
        own = _original_language(source, unit)
        text, others = " ".join(unit.texts.get(own, "").split()), unit.texts.keys() - {own}
        if not text or not others:
            continue
        earlier = (before for before, codes in latest.values() if others.isdisjoint(codes))
        if shared := max((_shared_words(text, before) for before in earlier), default=0):
            passages, words = passages + 1, words + shared
        latest.update(dict.fromkeys(others, (text, others)))
    if passages:
        source.note(
            f"it repeats {counted(passages, 'passage')} of the original, about "
            f"{counted(words, 'word')}, in separate units for different languages. Every unit is "
            "kept, so these words are counted more than once."
        )


def _original_language(source: Source, unit: Unit) -> str:
    language = source.options.language
    if language and language.code in unit.texts:
        return language.code
    variants = (code for code in unit.texts if language and code.split("-")[0] == language.base)
    return next(variants, next(iter(unit.texts), ""))


def _shared_words(one: str, other: str) -> int:
    shorter, longer = sorted((one, other), key=len)
    return len(shorter.split()) if f" {shorter} " in f" {longer} " else 0
