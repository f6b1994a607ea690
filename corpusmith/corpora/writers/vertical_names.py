"""The columns, structures and attributes of a vertical, under the names that they have there."""

from dataclasses import dataclass, field

from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.writers.vertical_dialects import CWB, OWN, SKETCH, Dialect

TEXT, GLUE = "text", "g"


@dataclass
class Structure:
    """A structure as it has been written so far."""

    name: str
    attributes: dict[str, str] = field(default_factory=dict)
    """The name in the file, by the name in the corpus."""
    depth: int = 0
    """The most regions of its own kind that any one lies in."""
    layered: dict[str, None] = field(default_factory=dict)
    """Its attributes that are written as structures of their own."""
    layers: dict[tuple[str, str], str] = field(default_factory=dict)
    """The names of those structures, by attribute and level."""


class VerticalNames:
    """Gives each name one spelling for the whole file, which no other name has.

    CWB has one name space for columns, structures and their attributes (``text_id``). Both programs
    make files of names, so those that differ only in case are kept apart too.
    """

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._taken = {TEXT, GLUE} if dialect is CWB else set()
        self.columns: list[str] = []
        self.text = Structure(TEXT)
        self.structures: dict[str, Structure] = {}
        """All but the text and the glue, by their names in the corpus."""
        self.has_glue = False
        self.renamed: dict[str, str] = {}

    def add_column(self, name: str) -> None:
        self.columns.append(self._free(name, ""))

    def structure(self, name: str) -> Structure:
        if name not in self.structures:
            wanted = f"{name}_" if name in (TEXT, GLUE) else name
            self.structures[name] = Structure(
                self._free(wanted, "" if self._dialect is CWB else "<")
            )
        return self.structures[name]

    def attribute(self, structure: Structure, name: str) -> str:
        if name not in structure.attributes:
            joint = "_" if self._dialect is CWB else "."
            # Manatee takes a structure's only attribute, if it is "val", for the tag's whole text.
            avoided = "val" if self._dialect is SKETCH else ""
            structure.attributes[name] = self._free(name, structure.name + joint, avoided)
        return structure.attributes[name]

    def layer(self, structure: Structure, attribute: str, level: str) -> str:
        if (attribute, level) not in structure.layers:
            scope = f"{structure.name}_"
            structure.layers[attribute, level] = scope + self._free(attribute + level, scope)
        return structure.layers[attribute, level]

    def _free(self, name: str, scope: str, avoided: str = "") -> str:
        dialect, is_bare = self._dialect, scope in ("", "<")
        base = dialect.name(plain_name(name))
        if base == avoided or (is_bare and base.lower() in dialect.keywords):
            base += "_"
        found, number = base, 1
        while (key := scope + found if dialect is OWN else (scope + found).lower()) in self._taken:
            number += 1
            found = f"{base}_{number}"
        self._taken.add(key)
        if found != name:
            prefix = "" if is_bare else scope
            self.renamed[prefix + name] = prefix + found
        return found
