"""Checks the values of a correction, and merges them with a word's present analysis."""

import re
from collections.abc import Mapping

from corpusmith.core.document import MISSING
from corpusmith.core.errors import UsageError, suggest
from corpusmith.morphology.analysis import format_feats, parse_feats
from corpusmith.text.conllu import UPOS

CORRECTABLE = ("lemma", "upos", "xpos", "feats", "morphs")

Values = Mapping[str, str]
"""A word's lemma, upos, xpos, feats and morphs."""

_LONGEST_VALUE = 500
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_FEATURE = re.compile(r"[^=\s]+=[^=\s]+")


def distinct_choices(choices: list[Values]) -> tuple[Values, ...]:
    """Without those that say no more than an earlier one."""
    kept: list[Values] = []
    for choice in choices:
        whole = {name: choice.get(name, MISSING) for name in CORRECTABLE}
        said = {name: value for name, value in whole.items() if value != MISSING or name == "feats"}
        if not any(said.items() <= earlier.items() for earlier in kept):
            kept.append(whole)
    return tuple(kept)


def merged_values(present: Values, given: Values) -> Values:
    """The present values with the given ones, and without those that the change outdates."""
    changed = {name for name, value in given.items() if value != present[name]}
    outdated = {"xpos", "feats"} if "upos" in changed else set()
    if changed & {"lemma", "upos", "feats"}:
        outdated.add("morphs")
    return {**present, **dict.fromkeys(outdated, MISSING), **given}


def checked_value(name: str, value: str) -> str:
    """The value as it is stored. One that is malformed is refused."""
    value = value.strip() or MISSING
    if name not in (*CORRECTABLE, "gloss"):
        raise UsageError(f'"{name}" cannot be corrected. {suggest(name, CORRECTABLE)}')
    if len(value) > _LONGEST_VALUE or _CONTROLS.search(value):
        raise UsageError(
            f"A {name} is one line of at most {_LONGEST_VALUE} characters, with no tab."
        )
    if name == "upos" and value not in (*UPOS, MISSING):
        raise UsageError(
            f'"{value}" is not a UPOS tag; other tags are xpos. {suggest(value, UPOS)}'
        )
    if name == "feats" and value != MISSING:
        if not all(map(_FEATURE.fullmatch, value.split("|"))):
            raise UsageError(f'"{value}" is not written like Case=Nom|Number=Sing.')
        return format_feats(parse_feats(value))
    return value
