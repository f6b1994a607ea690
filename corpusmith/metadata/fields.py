"""The fields that texts, divs and speakers may have: the built-in ones and the declared ones."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from corpusmith.core.settings.metadata import FieldSettings, FieldType, MetadataSettings

Unit = Literal["text", "div", "speaker"]


@dataclass(frozen=True)
class Field:
    """The name of a field, the values that it allows, and who may see them."""

    name: str
    type: FieldType = "text"
    values: tuple[str, ...] = ()
    """The closed vocabulary; empty if any value of the type will do."""
    private: bool = False
    """Never shown to visitors or released."""
    identifying: bool = False
    """Withheld where the author is to be anonymous."""


_OF_TEXTS = (
    Field("id", identifying=True),
    Field("title"),
    Field("author", identifying=True),
    Field("date", "date"),
    Field("source"),
    Field("genre"),
    Field("topic"),
    Field("medium"),
    Field("publisher"),
    Field("audience"),
    Field("url", "url", identifying=True),
    Field("site", identifying=True),
    Field("licence"),
    Field("licence_url", "url", identifying=True),
    Field("keep_names", "boolean", private=True),
    Field("audio", private=True),
    Field("notes", private=True),
)
_OF_SPEAKERS = (
    Field("code"),
    Field("name", private=True),
    Field("sex"),
    Field("age"),
    Field("born", "date", private=True),
    Field("dialect"),
    Field("language"),
    Field("education"),
    Field("occupation"),
    Field("role"),
    Field("notes", private=True),
)


def declared_fields(settings: MetadataSettings, unit: Unit) -> dict[str, Field]:
    """A unit's fields by name, the built-in ones first."""
    if unit == "speaker":
        fields = _extend({field.name: field for field in _OF_SPEAKERS}, settings.speaker)
        # No setting makes a real name public.
        return {**fields, "name": replace(fields["name"], private=True)}
    of_texts = _extend({field.name: field for field in _OF_TEXTS}, settings.text)
    return (
        of_texts if unit == "text" else _extend({**of_texts, "type": Field("type")}, settings.div)
    )


def _extend(fields: dict[str, Field], declared: Mapping[str, FieldSettings]) -> dict[str, Field]:
    for name, settings in declared.items():
        default = fields.get(name, Field(name))
        fields[name] = Field(
            name,
            settings.type or default.type,
            settings.values or default.values,
            default.private if settings.private is None else settings.private,
            default.identifying if settings.identifying is None else settings.identifying,
        )
    return fields
