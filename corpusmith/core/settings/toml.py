"""Settings as dataclasses: read from TOML with clear errors, and written out with comments.

Each package declares its own section with ``setting``. That one declaration gives the check, the
commented corpus.toml and the reference in the manual.
"""

import json
import re
import textwrap
import tomllib
from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import MISSING, Field, field, fields, is_dataclass
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

import msgspec

from corpusmith.core.errors import InputError, suggest
from corpusmith.core.files import write_atomically
from corpusmith.text.decoding import read_text

Shape = TypeVar("Shape")
Value = TypeVar("Value")

Positive = Annotated[int, msgspec.Meta(gt=0)]
Seconds = Annotated[float, msgspec.Meta(ge=0)]
Named = Literal["file", "program", "address"]
"""What of its own computer a setting may name. A folder counts as a file."""


def setting(default: Value, meaning: str, example: str = "", names: Named | None = None) -> Value:
    """Declare a setting. ``example`` is TOML to show in place of an empty or absent default.

    One that ``names`` something is not for forms to set, and is checked in an uploaded backup.
    """
    metadata = {"meaning": meaning, "example": example, "names": names}
    return field(default_factory=lambda: deepcopy(default), metadata=metadata)


def read_toml(path: Path, shape: type[Shape]) -> Shape:
    """Read a TOML file into a dataclass, refusing unknown keys and wrong values by line."""
    text = read_text(path)
    return convert_toml(path, text, parse_toml(path, text), shape)


def parse_toml(path: Path, text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause = f"this is not valid TOML: {error}"
        if str(error).startswith("Cannot declare"):
            cause += ". The file has this [heading] already: put the new lines under that one."
        elif re.search(r'= *"[^"\n]*\\', text) and re.match("Unescaped|Invalid hex", str(error)):
            cause += r". Put a path with backslashes in single quotes: 'C:\Users\me'."
        raise InputError(path, cause) from None
    except RecursionError:
        raise InputError(path, "its values are nested too deeply.") from None


def convert_toml(path: Path, text: str, table: dict[str, Any], shape: type[Shape]) -> Shape:
    for keys, cause in _faults(table, shape, ()):
        raise InputError(path, cause, _line_of(text, keys))
    try:
        return msgspec.convert(table, shape)
    except msgspec.ValidationError as error:
        cause, _, place = str(error).partition(" - at `$.")
        name = place.rstrip("`")
        message = f"{name}: {cause}" if name else cause
        raise InputError(path, message, _line_of(text, tuple(re.findall(r"\w+", name)))) from None


def edit_toml(path: Path, keys: tuple[str, ...], value: object) -> None:
    """Set one value, or remove it with None, and keep the file's comments and order."""
    write_atomically(path, edited_toml(read_text(path), keys, value))


def edited_toml(text: str, keys: tuple[str, ...], value: object) -> str:
    import tomlkit

    document = tomlkit.parse(text)
    table: Any = document
    for key in keys[:-1]:
        table = table.setdefault(key, {})
    if value is None:
        table.pop(keys[-1], None)
    else:
        table[keys[-1]] = value
    return tomlkit.dumps(document)


def commented_section(name: str, shape: type[Any]) -> str:
    """A section in which every setting is explained, and shown with its default as a comment."""
    lines = [*_comment((shape.__doc__ or "").splitlines()[0]), f"[{name}]"]
    for declared in fields(shape):
        lines += ["", *_comment(declared.metadata["meaning"])]
        lines += [f"# {line}" for line in _example(declared).splitlines()]
    return "\n".join(lines) + "\n"


def toml_value(value: object) -> str:
    # JSON's strings, numbers, booleans and arrays are also TOML's.
    return json.dumps(value, ensure_ascii=False)


def _example(declared: Field[Any]) -> str:
    assert declared.default_factory is not MISSING
    example: str = declared.metadata["example"]
    return example or f"{declared.name} = {toml_value(declared.default_factory())}"


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 96, initial_indent="## ", subsequent_indent="## ")


def _faults(value: Any, shape: Any, keys: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Unknown keys and choices, which msgspec would let pass or refuse without a suggestion."""
    origin, parts = get_origin(shape), get_args(shape)
    if is_dataclass(shape) and isinstance(value, dict):
        known = get_type_hints(shape)
        for key, inner in value.items():
            if key in known:
                yield from _faults(inner, known[key], (*keys, key))
            else:
                where = f" in [{'.'.join(keys)}]" if keys else ""
                yield (*keys, key), f'"{key}" is not a setting{where}. {suggest(key, known)}'
    elif origin is Literal and value not in parts:
        choices = map(str, parts)
        yield keys, f'{".".join(keys)} cannot be "{value}". {suggest(str(value), choices)}'
    elif origin in (dict, Mapping) and isinstance(value, dict):
        for key, inner in value.items():
            yield from _faults(inner, parts[1], (*keys, key))
    elif origin in (list, tuple) and isinstance(value, list):
        for inner in value:
            yield from _faults(inner, parts[0], keys)
    elif origin in (Union, UnionType):
        for part in parts:
            yield from _faults(value, part, keys)


def _line_of(text: str, keys: tuple[str, ...]) -> int | str:
    """The line on which the keys, looked for one after the other, end."""
    found = None
    for key in keys:
        pattern = re.compile(rf"^[^#\n]*?\b({re.escape(key)})\b[\"']?\s*[=\].]", re.MULTILINE)
        found = pattern.search(text, found.start() if found else 0) or found
    return text.count("\n", 0, found.start(1)) + 1 if found else ""
