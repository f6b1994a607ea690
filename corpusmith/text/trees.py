"""Dependency trees as lists of heads, which count a sentence's words from 1; the root's is 0."""

from collections.abc import Iterable, Sequence


def depths(heads: Sequence[int]) -> list[int | None]:
    """Each word's number of steps below the root; None if its heads never lead there."""
    found: dict[int, int | None] = {0: -1}
    for word in range(1, len(heads) + 1):
        path, at = [], word
        while at not in found and 0 < at <= len(heads):
            found[at] = None
            path.append(at)
            at = heads[at - 1]
        if (depth := found.get(at)) is not None:
            found.update(zip(reversed(path), range(depth + 1, depth + 1 + len(path)), strict=True))
    return [found[word] for word in range(1, len(heads) + 1)]


def is_tree(heads: Sequence[int]) -> bool:
    return heads.count(0) == 1 and None not in depths(heads)


def highest(places: Iterable[int], levels: Sequence[int | None]) -> int:
    """Of the parts of a written token, the first of those nearest the root, given ``depths``.

    If each token depends on the token that holds its highest part's head, the tokens form a tree:
    that token has a part which is higher still.
    """
    return min(places, key=lambda at: len(levels) if (depth := levels[at]) is None else depth)
