"""Reads the tagsets of lexicons, which map to Universal Dependencies whatever a tag's case.

A tagset is a TOML table. A key is a tag, or several joined by " + " that must all be there. Its
value is a part of speech, features, or both, separated by spaces.
"""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from corpusmith.core.errors import InputError, suggest
from corpusmith.core.language import Language
from corpusmith.core.settings.toml import read_toml
from corpusmith.morphology.tagset import UNIVERSAL, Tagset
from corpusmith.text.conllu import UPOS

TAGS_FILE = "lexicon-tags.toml"
_SHIPPED = Path(__file__).parent / "tagsets"


@dataclass(frozen=True)
class _TagFile:
    tags: dict[str, str] = field(default_factory=dict)


def lexicon_tagset(name: str, language: Language | None = None) -> Tagset:
    """A shipped tagset, with the language's own lexicon-tags.toml laid over it."""
    own = language.data_file(TAGS_FILE) if language else None
    meanings = {**_shipped(name), **(_read(own) if own else {})}
    descriptions = {tag: "" for tag in meanings if " + " not in tag}
    return Tagset(name, descriptions, {UNIVERSAL: meanings}, ignore_case=True)


@cache
def _shipped(name: str) -> dict[str, str]:
    return _read(_SHIPPED / f"{name}.toml")


def _read(path: Path) -> dict[str, str]:
    meanings = read_toml(path, _TagFile).tags
    for tag, meaning in meanings.items():
        for part in meaning.split():
            if "=" not in part and part not in UPOS:
                cause = f'"{part}" is not a part of speech or a feature. {suggest(part, UPOS)}'
                raise InputError(path, cause, f'tag "{tag}"')
    return meanings
