"""The metadata of a corpus as its owner sees it; ``rights.public_metadata`` is for the others."""

from collections.abc import Collection, Container, Mapping, Sequence
from functools import cached_property

from corpusmith.core.settings.metadata import MetadataSettings
from corpusmith.metadata.fields import declared_fields
from corpusmith.metadata.store import (
    all_texts,
    default_id,
    field_column,
    field_row,
    path_column,
    stored_names,
    texts_with,
)
from corpusmith.metadata.transcript_speakers import Voice, read_voices, span_cells
from corpusmith.rights.licences import detected_licence
from corpusmith.rights.resolution import Clearance
from corpusmith.storage.store import Store

PSEUDO_FIELDS = ("rights", "status", "holder", "path", "text")
"""What the owner can select texts by besides their fields. A field of the same name comes first."""


class OwnerMetadata:
    """The values in force for every text, div and speaker, barred texts included.

    A column maps text numbers to one field's values, a row maps one text's field names to values,
    and neither has empty values. Columns are read when first needed and then kept, so an instance
    is good for one revision of the store: get it from ``rights.service.views``.
    """

    def __init__(self, store: Store, settings: MetadataSettings, clearance: Clearance) -> None:
        self.store = store
        self.settings = settings
        self.clearance = clearance
        self.fields = declared_fields(settings, "text")
        self._columns: dict[str, Mapping[int, str]] = {}

    @cached_property
    def texts(self) -> Sequence[int]:
        return all_texts(self.store)

    @cached_property
    def names(self) -> Sequence[str]:
        """The fields that some text has, the declared ones first."""
        present = dict.fromkeys(["id", *stored_names(self.store)])
        return list({**{name: None for name in self.fields if name in present}, **present})

    @cached_property
    def selectable(self) -> Sequence[str]:
        return list(dict.fromkeys([*self.fields, *self.names, *PSEUDO_FIELDS]))

    def column(self, name: str) -> Mapping[int, str]:
        if name not in self._columns:
            self._columns[name] = self._read_column(name)
        return self._columns[name]

    def having(self, name: str, values: Collection[str]) -> Container[int]:
        """The texts with one of these values; an empty one stands for none."""
        if self._is_as_stored(name) and "" not in values and name not in self._columns:
            return texts_with(self.store, name, values)
        column = self.column(name)
        return {text for text in self.texts if column.get(text, "") in values}

    def row(self, text: int) -> Mapping[str, str]:
        return {"id": default_id(text), **field_row(self.store, text)}

    def detected_licence(self, text: int) -> str:
        return detected_licence(self.column("licence"), self.column("licence_url"), text)

    def span_names(self, structure: str) -> Sequence[str]:
        if structure == "div":
            return sorted({name for fields in self.divs.values() for name in fields})
        if structure == "u" and self.voices:
            names = {name for voice in self.voices.values() for name in voice.fields}
            return ["speaker", *sorted(names - {"speaker"})]
        return []

    def span_row(self, structure: str, text: int, key: str) -> Mapping[str, str]:
        """The fields that overlay the attributes of a div, by number, or a turn, by ``who``."""
        if structure == "div":
            return self.divs.get((text, key), {})
        voice = self.voices.get((text, key)) if structure == "u" else None
        return {**voice.fields, "speaker": voice.code} if voice else {}

    def span_attributes(
        self, structure: str, text: int, attributes: Mapping[str, str]
    ) -> Mapping[str, str]:
        """What may be seen of the attributes that a span was stored with."""
        return attributes

    @cached_property
    def divs(self) -> Mapping[tuple[int, str], Mapping[str, str]]:
        return span_cells(self.store, "div")

    @cached_property
    def voices(self) -> Mapping[tuple[int, str], Voice]:
        return {(voice.text, voice.who): voice for voice in read_voices(self.store, self.settings)}

    def is_pseudo_field(self, name: str) -> bool:
        return name in PSEUDO_FIELDS and name not in self.names and name not in self.fields

    def _is_as_stored(self, name: str) -> bool:
        return name != "id" and not self.is_pseudo_field(name)

    def _read_column(self, name: str) -> Mapping[int, str]:
        if self.is_pseudo_field(name):
            return self._read_pseudo_field(name)
        column = field_column(self.store, name)
        if name == "id" and len(column) < len(self.texts):
            return {text: column.get(text) or default_id(text) for text in self.texts}
        return column

    def _read_pseudo_field(self, name: str) -> Mapping[int, str]:
        if name == "path":
            return path_column(self.store)
        if name == "text":
            return {text: str(text) for text in self.texts}
        if name == "holder":
            known = self.clearance.known
            return {text: rights.holder for text, rights in known.items() if rights.holder}
        return {text: self.clearance.of(text).status.value for text in self.texts}
