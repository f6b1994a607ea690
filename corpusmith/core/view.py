"""What one audience may see of a corpus, and under which metadata.

``rights.visibility`` makes views. Queries, statistics, exports and pages read the corpus only
through one, so an edit or a withdrawal needs no new index.
"""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Mapping, Sequence
from enum import StrEnum
from typing import Protocol

from corpusmith.core.errors import UsageError

Where = Mapping[str, str | Sequence[str]]
"""Fields, each with the value that it must have, or several of which it must have one."""


class Audience(StrEnum):
    """Whom a view is for."""

    OWNER = "owner"
    """Everything but refused and withdrawn texts."""
    VISITOR = "visitor"
    """Cleared texts with their conditions applied, to be searched."""
    RELEASE = "release"
    """Cleared texts that may be handed out, with their conditions applied."""


class View(Protocol):
    """The texts and fields that one audience may see. A text is named by its id in the store."""

    @property
    def audience(self) -> Audience: ...

    @property
    def revision(self) -> Hashable:
        """Views with equal revisions answer alike, so what is derived from one may be kept."""

    def texts(self) -> Sequence[int]:
        """The visible texts, in corpus order."""

    def shares(self) -> Mapping[int, float]:
        """The texts of which only a share may be seen; see ``shared_length``."""

    def concordance_only(self) -> frozenset[int]:
        """The visible texts that may be shown only in short contexts."""

    def field_names(self, structure: str) -> Sequence[str]:
        """The fields that the store has for ``text``, ``div`` or ``u``; none for other names."""

    def text_field(self, name: str) -> Mapping[int, str]:
        """One field's value for every text that has it."""

    def fields_of(self, text: int) -> Mapping[str, str]:
        """Every field of one text, always with ``id``."""

    def span_fields(self, structure: str, text: int, key: str) -> Mapping[str, str]:
        """The fields that are laid over a span's own attributes.

        A ``div``'s key is its number in the text, from 1. A ``u``'s key is its ``who``.
        An empty value hides the span's own attribute of that name.
        """

    def hides_name(self, text: int, name: str) -> bool:
        """Whether a text's attribute is withheld because it is called after a protected person."""

    def span_attributes(
        self, structure: str, text: int, attributes: Mapping[str, str]
    ) -> Mapping[str, str]:
        """Those of a span's own attributes that this audience may see."""


def read_conditions(pairs: Iterable[str], option: str) -> dict[str, list[str]]:
    """``FIELD=VALUE`` pairs, as each field's values. ``option`` is what an error calls them."""
    values: dict[str, list[str]] = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not (equals and name.strip()):
            raise UsageError(f'{option} takes FIELD=VALUE, such as genre=news; got "{pair}".')
        values.setdefault(name.strip(), []).append(value)
    return values


def shared_length(sentence_ends: Sequence[int], share: float) -> int:
    """How many tokens of a text may be seen: the whole sentences from its start that fit the share.

    Always the same ones, so that two releases together give away no more than one.
    """
    if len(sentence_ends) == 0:
        return 0
    fitting = bisect_right(sentence_ends, share * sentence_ends[-1])
    return int(sentence_ends[fitting - 1]) if fitting else 0
