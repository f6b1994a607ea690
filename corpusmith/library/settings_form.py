"""The settings that a form may change, and reading its boxes.

Only what ``OFFERED`` names can be changed, so a new setting stays out until it is entered there.
One that is declared to name a file, a program or an address takes only the choices that it offers.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Annotated, Any, Literal, get_args, get_origin, get_type_hints

import msgspec

from corpusmith.core.errors import UsageError
from corpusmith.core.settings.editing import change_settings
from corpusmith.storage.workspace import Workspace

OFFERED = {
    "corpus": "title web.about",
    "cleaning": """cleaning.extraction cleaning.comments cleaning.tables cleaning.min_words
        cleaning.page_seconds""",
    "language": """cleaning.filter_language cleaning.code_switching cleaning.foreign_letters
        cleaning.straighten_quotes cleaning.standardise cleaning.transliterate""",
    "duplicates": """cleaning.duplicate_texts cleaning.similarity cleaning.duplicate_paragraphs
        cleaning.recurring_paragraphs cleaning.prefer""",
    "crawl": """crawl.contact crawl.delay crawl.max_minutes crawl.max_depth crawl.patience
        crawl.max_megabytes crawl.timeout crawl.connections crawl.sitemaps crawl.render""",
    "tagging": "morphology.enabled tagging.dictionary_lemmas tagging.confidence",
    "rights": """rights.sender rights.licence rights.wait_days rights.contacts_before_refusal
        metadata.pseudonyms_in metadata.speaker_codes""",
    "release": "release.creators release.publisher release.year release.edition release.identifier",
    "search": "query.seconds query.megabytes query.short_context metadata.target_words",
    "visitors": """web.context web.download_hits web.seconds web.megabytes web.release_formats
        web.public_audio""",
}
"""By group, the settings' names."""

LONGEST_VALUE = 5000
_LARGEST_NUMBER = 10**12
_TRANSLITERATE = "cleaning.transliterate"

Kind = Literal["switch", "choice", "choices", "integer", "number", "text", "lines"]


@dataclass(frozen=True)
class Setting:
    """One box. Its values are text: "true" for a switch that is on, and a line for each item."""

    name: str
    meaning: str
    kind: Kind
    choices: tuple[str, ...]
    value: str
    default: str
    shape: Any


class SettingsError(UsageError):
    """Nothing was saved. ``faults`` says what is wrong, by the setting's name."""

    def __init__(self, faults: Mapping[str, str]) -> None:
        super().__init__("Nothing was saved. Mend the values that are marked.")
        self.faults = faults


def offered_settings(workspace: Workspace) -> dict[str, list[Setting]]:
    """By group, with the values that corpus.toml has now."""
    settings = workspace.settings
    return {
        group: [_setting(settings, name) for name in names.split()]
        for group, names in OFFERED.items()
    }


def save_settings(workspace: Workspace, given: Mapping[str, str]) -> list[str]:
    """Write the values that differ from the file's, all or none, and return their names."""
    workspace.store.check_writable()
    offered = {each.name: each for group in offered_settings(workspace).values() for each in group}
    if unknown := given.keys() - offered.keys():
        raise UsageError(f'"{min(unknown)}" can be changed only in corpus.toml itself.')
    changes, faults = {}, {}
    for name, text in given.items():
        try:
            value = _read(offered[name], text)
        except ValueError as error:
            faults[name] = str(error)
        else:
            if _as_text(value) != offered[name].value:
                changes[tuple(name.split("."))] = value
    if faults:
        raise SettingsError(faults)
    if changes:
        change_settings(workspace.settings_path, changes)
    return [".".join(keys) for keys in changes]


def _setting(settings: Any, name: str) -> Setting:
    section, _, key = name.rpartition(".")
    holder = getattr(settings, section) if section else settings
    declared = next(field for field in fields(holder) if field.name == key)
    shape = get_type_hints(type(holder), include_extras=True)[key]
    make_default: Any = declared.default_factory
    default = make_default() if section else declared.default
    kind, choices = _kind(shape)
    if name == _TRANSLITERATE:
        from corpusmith.cleaning.respelling.transliteration import scheme_names

        choices = tuple(scheme_names())
    if declared.metadata.get("names") and not choices:
        raise TypeError(f"{name} names something on the server, so no form may offer it.")
    meaning = declared.metadata.get("meaning", "")
    value = _as_text(getattr(holder, key))
    return Setting(name, meaning, kind, choices, value, _as_text(default), shape)


def _kind(shape: Any) -> tuple[Kind, tuple[str, ...]]:
    origin, parts = get_origin(shape), get_args(shape)
    if origin is Literal:
        return "choice", parts
    if origin in (list, tuple):
        return ("lines", ()) if parts[0] is str else ("choices", get_args(parts[0]))
    if origin is Annotated or type(None) in parts:
        return _kind(parts[0])
    kinds: dict[type, Kind] = {bool: "switch", int: "integer", float: "number", str: "text"}
    return kinds[shape], ()


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else ""
    if isinstance(value, list | tuple):
        return "\n".join(value)
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def _read(setting: Setting, text: str) -> object:
    """The value that a box stands for. A ValueError says what is wrong with it."""
    text = "\n".join(text.splitlines()).strip()
    if len(text) > LONGEST_VALUE:
        raise ValueError(f"This may have at most {LONGEST_VALUE:,} characters.")
    if setting.kind == "switch":
        return text == "true"
    if setting.kind == "text":
        return text
    if setting.kind in ("integer", "number"):
        return _number(setting, text or setting.default)
    items = [line.strip() for line in text.splitlines() if line.strip()]
    # A rule file that the server's owner has named may stay; no other can be named.
    allowed = [*setting.choices, *setting.value.splitlines()]
    if setting.choices and any(item not in allowed for item in items):
        raise ValueError(f"Choose from these: {', '.join(setting.choices)}.")
    if setting.kind == "choice":
        return items[0] if items else setting.default
    return items


def _number(setting: Setting, text: str) -> int | float | None:
    if not text:
        return None
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not abs(number) <= _LARGEST_NUMBER:
        raise ValueError("Write a number, such as 2 or 0.5, with no commas or spaces.")
    if setting.kind == "integer" and not number.is_integer():
        raise ValueError("Write a whole number.")
    value = int(number) if number.is_integer() else number
    try:
        msgspec.convert(value, setting.shape)
    except msgspec.ValidationError as error:
        words = {">=": "at least", ">": "above", "<=": "at most", "<": "below"}
        bound = re.search(r"([<>]=?) (\S+)$", str(error))
        cause = f"It must be {words[bound[1]]} {float(bound[2]):g}." if bound else str(error)
        raise ValueError(cause) from None
    return value
