"""Which file of one folder translates which of another, by their names."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from itertools import pairwise
from pathlib import PurePath
from typing import TypeVar

from corpusmith.core.file_names import folded_name

Item = TypeVar("Item")


def bare_name(
    path: PurePath, labels: Collection[str], varieties: Collection[str] = ()
) -> tuple[str, ...]:
    """A path without its ending and its languages' ``labels``: cy/a_cy.docx is as en/a.en.txt.

    One of the ``varieties`` is left out too where it follows a label, as in a.en-GB.txt.
    """
    words = re.findall(r"[^\W_]+", folded_name(path.with_suffix("").as_posix()))
    return tuple(
        word.lstrip("0")
        for before, word in pairwise(["", *words])
        if word not in labels and not (before in labels and word in varieties)
    )


def matched(
    ours: Sequence[Item], theirs: Sequence[Item], keys: Iterable[Callable[[Item], Hashable]]
) -> dict[int, int]:
    """The places of the items that alone have the same key. Each key is tried on what is left."""
    pairs: dict[int, int] = {}
    for key in keys:
        own, other = _by_key(ours, key, pairs), _by_key(theirs, key, set(pairs.values()))
        for value, places in own.items():
            if value is not None and len(places) == len(other[value]) == 1:
                pairs[places[0]] = other[value][0]
    return pairs


def _by_key(
    items: Sequence[Item], key: Callable[[Item], Hashable], taken: Collection[int]
) -> dict[Hashable, list[int]]:
    places = defaultdict(list)
    for at, item in enumerate(items):
        if at not in taken:
            places[key(item)].append(at)
    return places
