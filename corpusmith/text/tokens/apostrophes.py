"""Tells an apostrophe at a word's edge from a quotation mark: quotation marks come in pairs."""

from collections.abc import Collection, Sequence

from corpusmith.text.normalise import APOSTROPHES

LONE_APOSTROPHES = frozenset(APOSTROPHES)


def edge_apostrophes(words: Sequence[str], glued: Collection[int]) -> dict[int, int]:
    """For each token that is an apostrophe written against one word, that word's position."""
    hosts = {}
    for at, word in enumerate(words):
        if word in LONE_APOSTROPHES:
            if at - 1 in glued and _is_letter(words[at - 1][-1]):
                hosts[at] = at - 1
            elif at in glued and at + 1 < len(words) and words[at + 1][0].isalpha():
                hosts[at] = at + 1
    return hosts


def unpaired_apostrophes(words: Sequence[str], glued: Collection[int]) -> dict[int, int]:
    """The edge apostrophes of a paragraph that neither open nor close a quotation."""
    hosts = edge_apostrophes(words, glued)
    opened: list[int] = []
    inner: list[int] = []
    # A mark after punctuation is sure to close a quotation, so those are paired first.
    for at in (at for at, word in enumerate(words) if word in LONE_APOSTROPHES):
        if hosts.get(at) == at - 1:
            inner.append(at)
        elif at in hosts or (at in glued and at - 1 not in glued):
            opened.append(at)
        elif opened:
            with_capital = (start for start in opened if words[start + 1][0].isupper())
            start = next(with_capital, opened[-1])
            hosts.pop(start, None)
            inner += [other for other in opened if other != start]
            opened.clear()
    waiting: list[int] = []
    for at in sorted([*inner, *opened]):
        if hosts.get(at) != at - 1:
            waiting.append(at)
        elif waiting:
            hosts.pop(waiting.pop(), None)
            del hosts[at]
    return hosts


def _is_letter(char: str) -> bool:
    return char.isalpha() or "\u0300" <= char <= "\u036f"
