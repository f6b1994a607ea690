"""Finding rights holders' e-mail addresses, telephone numbers and street addresses in text.

Details and text are both reduced to their folded letters and digits, so spacing, punctuation, case,
diacritics and token boundaries make no difference. A table of hashes of the details' first
characters picks the places to compare, so the time does not grow with the number of holders.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple, dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from corpusmith.core.fingerprint import fingerprint
from corpusmith.rights.person_names import compact

_SHORTEST = 6
_LOCAL_DIGITS = 7
"""A number is known by its last digits: what stands before them depends on where one calls from."""
_WORTH_HASHING = 200
_TABLE_SIZE = 1 << 20
_BETWEEN_NUMBERS = re.compile(r"[,;/\n]|[^\W\d]+")
_HOUSE_NUMBER = re.compile(r"\b\d+\w?\b")


@dataclass(frozen=True)
class _Detail:
    """What is looked for, and what belongs to it if it stands just before."""

    key: str
    before: str = ""


class ContactDetails:
    """The details of some holders, each as ``Holder.details`` has them."""

    def __init__(self, holders: Iterable[Mapping[str, str]]) -> None:
        details = (detail for holder in holders for detail in _details(holder))
        self.known = frozenset(one for one in details if len(one.key) >= _SHORTEST)
        self.fingerprint = fingerprint(sorted(map(astuple, self.known))) if self.known else ""
        self._by_start: dict[str, list[_Detail]] = defaultdict(list)
        self._is_start = np.zeros(_TABLE_SIZE, bool)
        for detail in self.known:
            self._by_start[detail.key[:_SHORTEST]].append(detail)
            self._is_start[_hashes(detail.key)[0]] = True

    def find(self, text: str) -> list[tuple[int, int]]:
        """The ranges of characters that hold a detail, sorted by start. They may overlap."""
        found = list(self._in_compact(compact(text))) if self.known else []
        if not found:
            return []
        ends = np.array(list(accumulate(len(compact(character)) for character in text)))
        places = ends.searchsorted([(start, end - 1) for start, end in found], side="right")
        return sorted(
            (first, last + 1) for first, last in places.tolist() if _ends_there(text, last)
        )

    def _in_compact(self, text: str) -> Iterator[tuple[int, int]]:
        places: Iterable[int] = range(len(text))
        if len(text) > _WORTH_HASHING:
            places = np.flatnonzero(self._is_start[_hashes(text)]).tolist()
        for place in places:
            for detail in self._by_start.get(text[place : place + _SHORTEST], ()):
                if text.startswith(detail.key, place):
                    yield place - _shared_end(text, place, detail.before), place + len(detail.key)


def _details(holder: Mapping[str, str]) -> Iterator[_Detail]:
    email = holder.get("email", "")
    for spelled in (email, email.replace("@", "at")):
        user, _, domain = spelled.rpartition(".")
        for variant in (spelled, f"{user}dot{domain}", spelled.replace(".", "dot")):
            yield _Detail(compact(variant))
    phone = holder.get("phone", "")
    for number in map(compact, [phone, *_BETWEEN_NUMBERS.split(phone)]):
        yield _Detail(number[-_LOCAL_DIGITS:], number[:-_LOCAL_DIGITS])
    yield from (_Detail(compact(part)) for part in _street_parts(holder.get("address", "")))


def _street_parts(address: str) -> Iterator[str]:
    """The whole, each line with a number, and the street's name: not a town or a country alone."""
    lines = re.split(r"[,;\n،፣、，]", address)
    numbered = [line for line in lines if any(map(str.isdigit, line))]
    yield from numbered
    names = [_HOUSE_NUMBER.sub("", line) for line in [lines[0], *numbered[:1]]]
    yield from (name for name in [address, *names] if len(re.findall(r"\w+", name)) > 1)


def _hashes(text: str) -> NDArray[np.uint32]:
    """One for each place at which ``_SHORTEST`` characters begin."""
    codes = np.frombuffer(text.encode("utf-32-le"), np.uint32)
    hashes = np.zeros(len(codes) - _SHORTEST + 1, np.uint32)
    for offset in range(_SHORTEST):
        hashes = hashes * np.uint32(8191) + codes[offset : offset + len(hashes)]
    return hashes % np.uint32(_TABLE_SIZE)


def _shared_end(text: str, place: int, before: str) -> int:
    """How many of the last characters of ``before`` stand in the text just before a place."""
    endings = (before[start:] for start in range(len(before) + 1))
    return next(len(ending) for ending in endings if text.endswith(ending, 0, place))


def _ends_there(text: str, last: int) -> bool:
    """A number that goes on is another number. A word that goes on may only be inflected."""
    return not (text[last].isdigit() and text[last + 1 : last + 2].isdigit())
