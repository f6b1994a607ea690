"""Writing a field's declaration into corpus.toml, among whatever its owner has written there."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import get_args

import tomlkit
from tomlkit.exceptions import TOMLKitError

from corpusmith.core.errors import InputError, UsageError, suggest
from corpusmith.core.files import write_atomically
from corpusmith.core.settings.metadata import FieldType
from corpusmith.core.settings.toml import parse_toml
from corpusmith.metadata.fields import Unit
from corpusmith.metadata.reader import PSEUDO_FIELDS
from corpusmith.text.decoding import read_text

_RESERVED = (*PSEUDO_FIELDS, "div", "who", "speaker", "as_of")


def declare_field(path: Path, unit: Unit, name: str, options: Mapping[str, object]) -> None:
    """``options`` are keys of ``FieldSettings``; one that is None stays as it was."""
    if not re.fullmatch(r"[^\W\d]\w*", name):
        raise UsageError(f'"{name}" cannot name a field. Use letters, digits and "_".')
    if name in _RESERVED:
        raise UsageError(f'"{name}" has a meaning already. Choose another name for the field.')
    types = get_args(FieldType)
    if options.get("type") not in (None, *types):
        raise UsageError(
            f'"{options["type"]}" is not a type. {suggest(str(options["type"]), types)}'
        )
    text = read_text(path)
    expected = parse_toml(path, text)
    declared = expected.setdefault("metadata", {}).setdefault(unit, {}).setdefault(name, {})
    declared.update((key, value) for key, value in options.items() if value is not None)
    # TOML can spell a table in several ways, which do not mix. Whichever reads back right is kept.
    for rewritten in _rewritings(text, unit, name, declared):
        with suppress(tomllib.TOMLDecodeError):
            if tomllib.loads(rewritten) == expected:
                write_atomically(path, rewritten)
                return
    raise InputError(path, f'"{name}" cannot be fitted in. Declare it there under [metadata].')


def _rewritings(text: str, unit: str, name: str, declared: Mapping[str, object]) -> Iterator[str]:
    inline = tomlkit.inline_table()
    inline.update(declared)
    line = f"{unit}.{tomlkit.key(name).as_string()} = {inline.as_string()}"
    yield re.sub(r"(?m)^\[metadata\].*", lambda header: f"{header[0]}\n{line}", text)
    yield f"{text}\n[metadata]\n{line}\n"
    with suppress(TOMLKitError):
        document = tomlkit.parse(text)
        fields = document.setdefault("metadata", {}).setdefault(unit, {})
        if name in fields:
            fields[name].update(declared)
        else:
            fields[name] = inline
        yield tomlkit.dumps(document)
