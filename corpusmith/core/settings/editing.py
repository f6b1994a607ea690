"""Changes several settings of corpus.toml at once, and keeps the file's comments and order."""

import re
import threading
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from corpusmith.core.files import write_atomically
from corpusmith.core.settings.corpus_toml import Settings
from corpusmith.core.settings.toml import convert_toml, edited_toml, parse_toml
from corpusmith.text.decoding import read_text

Keys = tuple[str, ...]

_ONE_AT_A_TIME = threading.Lock()


def change_settings(path: Path, changes: Mapping[Keys, object]) -> None:
    """Make all the changes, or none if the file would then be faulty. None removes a value."""
    with _ONE_AT_A_TIME:
        text = read_text(path)
        parse_toml(path, text)
        for keys, value in changes.items():
            text = _changed(text, keys, value)
        convert_toml(path, text, parse_toml(path, text), Settings)
        write_atomically(path, text)


def _changed(text: str, keys: Keys, value: Any) -> str:
    """A new value goes below its explanation, where the file shows the default as a comment."""
    import tomlkit

    edited = edited_toml(text, keys, value)
    if len(keys) != 2 or value is None:
        return edited
    section, name = map(re.escape, keys)
    if shown := re.search(rf"^\[{section}\](?:.*\n(?!\[))*?# {name} = .*\n", text, re.MULTILINE):
        placed = text[: shown.end()] + tomlkit.dumps({keys[1]: value}) + text[shown.end() :]
        # It is no TOML if the value was there already.
        with suppress(tomllib.TOMLDecodeError):
            if tomllib.loads(placed) == tomllib.loads(edited):
                return placed
    return edited
