"""The names that a query may use in one corpus."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.syntax import DIVISION, TEXT, TURN, Attribute, Derived
from corpusmith.query.folding import Folding

_TAG_ALIASES = {"tag": ("xpos", "upos", "pos"), "pos": ("upos", "xpos", "tag")}
"""Each stands for the first of its attributes that the corpus has."""
_DERIVED = {"lc": ("word",), "lemma_lc": ("lemma",), "lempos": ("lemma", "upos")}
"""Each with the attributes that it needs."""
_DOC = "doc"


@dataclass(frozen=True)
class Catalogue:
    """The attributes, structures and fields that one audience may name in a query.

    The names usual in Sketch Engine are aliases, and give way to the corpus's own.
    """

    attributes: Sequence[str]
    structures: Mapping[str, Sequence[str]]
    """Each with its attributes and fields."""
    folding: Folding
    translations: Mapping[str, "Catalogue"] = field(default_factory=dict)
    """Those of the translations, by language."""

    def find(self, name: str) -> Attribute | None:
        """``lemma``, or a structure's attribute as ``text_genre`` or ``text.genre``."""
        if name in self.attributes:
            return Attribute(name)
        for prefix in (*self.structures, _DOC):
            structure, rest = self.find_structure(prefix), name[len(prefix) + 1 :]
            is_prefixed = name.startswith((f"{prefix}_", f"{prefix}."))
            if structure and is_prefixed and rest in self.structures[structure]:
                return Attribute(rest, structure)
        return self._alias(name)

    def aliases(self) -> list[str]:
        """The further names of token attributes that this corpus answers to."""
        names = (*_DERIVED, *_TAG_ALIASES)
        return [name for name in names if name not in self.attributes and self._alias(name)]

    def find_structure(self, name: str) -> str | None:
        if name in self.structures:
            return name
        return TEXT if name == _DOC else None

    def _alias(self, name: str) -> Attribute | None:
        if name in _DERIVED and set(_DERIVED[name]) <= set(self.attributes):
            return Derived(name, source=_DERIVED[name][0])
        tags = (Attribute(own) for own in _TAG_ALIASES.get(name, ()) if own in self.attributes)
        return next(tags, None)

    def find_field(self, name: str) -> Attribute | None:
        """An attribute of a structure. One of a text, a turn or a div needs no prefix here."""
        for prefix in ("", f"{TEXT}_", f"{TURN}_", f"{DIVISION}_"):
            if (attribute := self.find(prefix + name)) and attribute.structure:
                return attribute
        return None

    def resolve(self, name: str) -> Attribute:
        if name in self.attributes:
            return Attribute(name)
        if attribute := self.find_field(name) or self.find(name):
            return attribute
        raise UsageError(f'There is no attribute or field "{name}". {self.attribute_hint(name)}')

    def token_attribute(self, name: str) -> Attribute:
        if (attribute := self.find(name)) and not attribute.structure:
            return attribute
        known = listing(name, self.attributes, "token attributes")
        raise UsageError(f'There is no token attribute "{name}". {known}')

    def structure(self, name: str) -> str:
        if structure := self.find_structure(name):
            return structure
        known = listing(name, list(self.structures), "structures")
        raise UsageError(f'There is no structure "{name}". {known}')

    def translation(self, name: str | None) -> str:
        """The code of a translation. With no name, that of the first."""
        codes = list(self.translations)
        if code := translation_named(name, codes) if name else next(iter(codes), None):
            return code
        lack = f'There is no translation "{name}". ' if name else ""
        raise UsageError(lack + translation_hint(codes))

    def field_hint(self, name: str) -> str:
        spans = ((owner, names) for owner, names in self.structures.items() if owner != TEXT)
        fields = [f"{owner}_{own}" for owner, names in spans for own in names]
        return listing(name, [*self.structures[TEXT], *fields], "fields")

    def attribute_hint(self, name: str) -> str:
        if name in _DERIVED or name in _TAG_ALIASES:
            known = ", ".join(self.attributes)
            if name == "lempos" and "lemma" in self.attributes and (tag := self.find("tag")):
                return (
                    f"It is made from upos, and this corpus has its own tags in {tag}. "
                    f'Write a condition on each, such as [lemma="go" & {tag}="V.*"].'
                )
            return f"It needs a tagged corpus. The token attributes of this one are: {known}."
        fields = [f"{owner}_{name}" for owner, names in self.structures.items() for name in names]
        return listing(name, [*self.attributes, *fields], "attributes")


def translation_named(name: str, codes: Collection[str]) -> str | None:
    """Case does not count, and ``en`` is ``en-GB`` too if there is no other English."""
    wanted = name.replace("_", "-").lower()
    same = [code for code in codes if code.lower() == wanted]
    same = same or [code for code in codes if code.lower().startswith(f"{wanted}-")]
    return same[0] if len(same) == 1 else None


def translation_hint(codes: Collection[str]) -> str:
    if not codes:
        return "No text that can be searched here has a translation."
    return f"The translations are: {', '.join(codes)}."


def listing(name: str, known: Sequence[str], kind: str) -> str:
    """A hint that offers the nearest name, and lists them all."""
    near = "".join(f'Did you mean "{other}"? ' for other in get_close_matches(name, known, n=1))
    return f"{near}The {kind} are: {', '.join(known)}." if known else f"There are no {kind}."
