"""The names that a query may use in one corpus."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.syntax import DIVISION, TEXT, TURN, Attribute
from corpusmith.query.folding import Folding


@dataclass(frozen=True)
class Catalogue:
    """The attributes, structures and fields that one audience may name in a query."""

    attributes: Sequence[str]
    structures: Mapping[str, Sequence[str]]
    """Each with its attributes and fields."""
    folding: Folding

    def find(self, name: str) -> Attribute | None:
        """``lemma``, or a structure's attribute as ``text_genre`` or ``text.genre``."""
        if name in self.attributes:
            return Attribute(name)
        for structure, names in self.structures.items():
            rest = name[len(structure) + 1 :]
            if name.startswith((f"{structure}_", f"{structure}.")) and rest in names:
                return Attribute(rest, structure)
        return None

    def find_field(self, name: str) -> Attribute | None:
        """An attribute of a structure. One of a text, a turn or a div needs no prefix here."""
        for prefix in ("", f"{TEXT}_", f"{TURN}_", f"{DIVISION}_"):
            if (attribute := self.find(prefix + name)) and attribute.structure:
                return attribute
        return None

    def resolve(self, name: str) -> Attribute:
        if attribute := self.find(name) or self.find_field(name):
            return attribute
        raise UsageError(f'There is no attribute or field "{name}". {self.attribute_hint(name)}')

    def token_attribute(self, name: str) -> Attribute:
        if name not in self.attributes:
            known = listing(name, self.attributes, "token attributes")
            raise UsageError(f'There is no token attribute "{name}". {known}')
        return Attribute(name)

    def structure(self, name: str) -> str:
        if name not in self.structures:
            known = listing(name, list(self.structures), "structures")
            raise UsageError(f'There is no structure "{name}". {known}')
        return name

    def attribute_hint(self, name: str) -> str:
        fields = [f"{owner}_{name}" for owner, names in self.structures.items() for name in names]
        return listing(name, [*self.attributes, *fields], "attributes")


def listing(name: str, known: Sequence[str], kind: str) -> str:
    """A hint that offers the nearest name, and lists them all."""
    near = "".join(f'Did you mean "{other}"? ' for other in get_close_matches(name, known, n=1))
    return f"{near}The {kind} are: {', '.join(known)}." if known else f"There are no {kind}."
