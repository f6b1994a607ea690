"""Letters of more than one character: digraphs, and letters with combining marks."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence

from corpusmith.morphology.grammar.clauses import Place

_LONGEST_UNDECLARED = 3
"""A longer item is more likely a misspelt set, or letters that lack their spaces."""


def is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


def any_of(texts: Sequence[str]) -> str:
    """A pattern for one of the texts, the longest first."""
    if texts and all(len(text) == 1 for text in texts):
        return f"[{''.join(map(re.escape, texts))}]"
    return f"(?:{'|'.join(map(re.escape, sorted(texts, key=len, reverse=True)))})"


def any_whole(texts: Sequence[str], sets: Iterable[Collection[str]]) -> str:
    """As ``any_of``, but ``ẹ`` does not match the start of ``ẹ́`` if a set has that letter."""
    marked = sorted(
        {each for letters in sets for each in letters if each[1:] and is_mark(each[-1])}
    )
    guards = [
        f"(?!(?<={re.escape(letter[:cut])}){re.escape(letter[cut:])})"
        for letter in marked
        for cut in range(1, len(letter))
        if is_mark(letter[cut]) and any(text.endswith(letter[:cut]) for text in texts)
    ]
    return f"(?:{any_of(texts)}{''.join(guards)})" if guards else any_of(texts)


def named_letters(item: str, sets: Mapping[str, tuple[str, ...]], place: Place) -> tuple[str, ...]:
    """The letters that an item under ``property`` stands for: itself, or those of a set."""
    if len(item) == 1:
        return (item,)
    if (named := sets.get(item.strip("<>"))) is not None:
        return named
    is_short = sum(not is_mark(character) for character in item) <= _LONGEST_UNDECLARED
    is_plain = not re.search(r"[<>,|\[\]]", item) and (not item[0].isupper() or is_mark(item[1]))
    if (is_short and is_plain) or any(item in letters for letters in sets.values()):
        return (item,)
    raise place.error(
        f'"{item}" is neither one letter nor a set of letters. Put spaces between letters, '
        'or list it on a "letters" line above.'
    )
