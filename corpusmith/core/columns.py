"""Compact forms of a token column. All read as a sequence of strings.

A ``CodedColumn`` lets work be done once for each distinct value. A ``JoinedColumn`` is the form
that is packed, so a reader that already has it need never make a string for each token.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class _Column(Sequence[str]):
    """Its strings are made when they are first asked for."""

    _strings: list[str]

    def __getitem__(self, index: Any) -> Any:
        return self._strings[index]

    def __iter__(self) -> Iterator[str]:
        return iter(self._strings)

    def __len__(self) -> int:
        return len(self._strings)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._strings == list(other)


class JoinedColumn(_Column):
    """A column as its values joined by line feeds."""

    def __init__(self, joined: str) -> None:
        self.joined = joined

    @cached_property
    def _strings(self) -> list[str]:  # type: ignore[override]
        return self.joined.split("\n")

    @cached_property
    def _length(self) -> int:
        return self.joined.count("\n") + 1

    def __len__(self) -> int:
        return self._length


class EncodedColumn(JoinedColumn):
    """The same in valid UTF-8, which is packed without being decoded."""

    def __init__(self, encoded: bytes, length: int) -> None:
        self.encoded, self._length = encoded, length

    @cached_property
    def joined(self) -> str:  # type: ignore[override]
        return self.encoded.decode()


class CodedColumn(_Column):
    """A column as integers: token ``n`` has the value ``values[ids[n]]``.

    The texts of a batch may share ``values``, so it may hold more than this column uses. Ids mean
    nothing beyond it: they are never stored, and no result may depend on them.
    """

    def __init__(self, values: Sequence[str], ids: NDArray[np.int32]) -> None:
        self.values, self.ids = values, ids

    @classmethod
    def of(cls, strings: Iterable[str]) -> CodedColumn:
        """Values are numbered in the order in which they first come."""
        import numpy as np

        numbers: dict[str, int] = defaultdict(count().__next__)
        ids = np.fromiter(map(numbers.__getitem__, strings), np.int32)
        return cls(list(numbers), ids)

    def part(self, start: int, end: int) -> CodedColumn:
        return CodedColumn(self.values, self.ids[start:end])

    @cached_property
    def _strings(self) -> list[str]:  # type: ignore[override]
        return list(map(self.values.__getitem__, self.ids.tolist()))

    def __len__(self) -> int:
        return len(self.ids)
