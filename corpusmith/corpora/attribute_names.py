"""Names of fields, columns and structures, as queries and vertical files can spell them."""

import re
from collections.abc import Iterable
from functools import lru_cache

_FOREIGN = re.compile(r"[^\w-]+")


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """Letters, digits, hyphens and underscores, starting with a letter or an underscore."""
    plain = _FOREIGN.sub("_", name.strip())
    return plain if plain[:1].isalpha() or plain.startswith("_") else f"_{plain}"


def distinct(names: Iterable[str]) -> list[str]:
    """The names in order, with a number after each that was met before."""
    taken: dict[str, None] = {}
    for name in names:
        candidate, number = name, 1
        while candidate in taken:
            number += 1
            candidate = f"{name}_{number}"
        taken[candidate] = None
    return list(taken)


def one_line(text: str) -> str:
    return " ".join(text.split())
