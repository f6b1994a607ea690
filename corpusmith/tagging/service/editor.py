"""An editor's desk for tags: a sentence with each word's choices, and saving a correction.

Texts are named by their ids in the store, and sentences and tokens are counted from 0.
A saved correction shows here at once, and in queries and exports after the next build.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from corpusmith.core.document import MISSING, Document
from corpusmith.core.errors import ConflictError, UsageError, suggest
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.view import Audience
from corpusmith.morphology.analysis import format_feats, parse_feats
from corpusmith.rights.service.views import view_of
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections import CORRECTABLE, Correction, context_at, locate
from corpusmith.tagging.service.annotator import corpus_annotator
from corpusmith.tagging.service.corrections import (
    corrected_texts,
    corrections_of,
    delete_correction,
    store_correction,
)
from corpusmith.text.conllu import UPOS

Values = Mapping[str, str]
"""A word's lemma, upos, xpos, feats and morphs."""

_LONGEST_VALUE = 500
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_FEATURE = re.compile(r"[^=\s]+=[^=\s]+")


@dataclass(frozen=True)
class Token:
    position: int
    """In the text."""
    word: str
    space_after: bool
    values: Values
    confidence: float | None
    correction: Correction | None
    choices: tuple[Values, ...]
    """The present values first, then the tagger's and the analyser's other readings."""
    stamp: str
    """Hand it back with a correction, to be refused if the token has changed meanwhile."""


@dataclass(frozen=True)
class SentenceView:
    text: int
    number: int
    sentences: int
    """How many the text has."""
    tokens: tuple[Token, ...]


@dataclass(frozen=True)
class Listed:
    text: int
    correction: Correction
    position: int | None
    """Where its token is now; None if the text has changed too much, or is gone."""


def show_sentence(workspace: Workspace, text: int, number: int) -> SentenceView:
    document = _document(workspace, text)
    bounds = list(document.sentences())
    if not 0 <= number < len(bounds):
        raise UsageError(f"There is no such sentence: the text has {len(bounds)}.")
    located = locate(corrections_of(workspace.store, text), document.words)
    annotator, glued = corpus_annotator(workspace).load(), set(document.glued)
    tokens = []
    for at in range(*bounds[number]):
        word, correction = document.words[at], located.get(at)
        values = _values(document, at, correction)
        tokens.append(
            Token(
                position=at,
                word=word,
                space_after=at not in glued,
                values=values,
                confidence=1.0 if correction else _confidence(document, at),
                correction=correction,
                choices=_distinct([values, *annotator.choices(word)]),
                stamp=_stamp(document, at, correction),
            )
        )
    return SentenceView(text, number, len(bounds), tuple(tokens))


def save_correction(
    workspace: Workspace,
    text: int,
    position: int,
    values: Values,
    editor: str,
    stamp: str | None = None,
) -> Values:
    """Store a token's right analysis, and return it whole. With no values, confirm the present one.

    What is not given stays, unless it depended on what has changed.
    """
    given = {name: _checked(name, value) for name, value in values.items()}
    store = workspace.store
    with store.transaction():
        document = _document(workspace, text)
        earlier = locate(corrections_of(store, text), document.words).get(position)
        is_there = 0 <= position < len(document.words)
        if stamp is not None and not (is_there and stamp == _stamp(document, position, earlier)):
            who = (
                f"{earlier.editor} corrected it at {earlier.made}" if earlier else "it has changed"
            )
            raise ConflictError(f"Since you saw this word, {who}. Look at it again.")
        if not is_there:
            raise UsageError(f"There is no such token: the text has {len(document.words)}.")
        whole = _merged(_values(document, position, earlier), given)
        before, after = context_at(document.words, position)
        if earlier:
            delete_correction(store, earlier.id)
        word = document.words[position]
        store_correction(
            store, text, Correction(0, position, before, word, after, whole, editor, "")
        )
    return whole


def remove_correction(workspace: Workspace, number: int) -> None:
    if not delete_correction(workspace.store, number):
        raise UsageError(f"There is no correction {number}.")


def list_corrections(workspace: Workspace) -> Iterator[Listed]:
    visible = set(view_of(workspace, Audience.OWNER).texts())
    for text in filter(visible.__contains__, corrected_texts(workspace.store)):
        document, corrections = (
            workspace.texts.document(text),
            corrections_of(workspace.store, text),
        )
        located = locate(corrections, document.words if document else ())
        positions = {correction.id: position for position, correction in located.items()}
        yield from (Listed(text, each, positions.get(each.id)) for each in corrections)


def text_named(workspace: Workspace, name: str) -> int:
    """The store's id of the text whose field ``id`` is this."""
    view = view_of(workspace, Audience.OWNER, {"id": name})
    if len(texts := view.texts()) != 1:
        raise UsageError(f'{len(texts) or "No"} texts have the id "{name}".')
    return texts[0]


def _document(workspace: Workspace, text: int) -> Document:
    is_visible = text in view_of(workspace, Audience.OWNER).texts()
    if not (is_visible and (document := workspace.texts.document(text))):
        raise UsageError("There is no such text among those that have been built.")
    return document


def _values(document: Document, at: int, correction: Correction | None) -> Values:
    columns = document.columns
    built = {name: columns[name][at] if name in columns else MISSING for name in CORRECTABLE}
    return built | dict(correction.values) if correction else built


def _confidence(document: Document, at: int) -> float | None:
    try:
        return float(document.columns["confidence"][at])
    except (KeyError, ValueError):
        return None


def _stamp(document: Document, at: int, correction: Correction | None) -> str:
    context, values = context_at(document.words, at), _values(document, at, correction)
    return fingerprint(document.words[at], context, values, correction and correction.id)


def _distinct(choices: list[Values]) -> tuple[Values, ...]:
    """Without those that say no more than an earlier one."""
    kept: list[Values] = []
    for choice in choices:
        whole = {name: choice.get(name, MISSING) for name in CORRECTABLE}
        said = {name: value for name, value in whole.items() if value != MISSING or name == "feats"}
        if not any(said.items() <= earlier.items() for earlier in kept):
            kept.append(whole)
    return tuple(kept)


def _merged(present: Values, given: Values) -> Values:
    changed = {name for name, value in given.items() if value != present[name]}
    outdated = {"xpos", "feats"} if "upos" in changed else set()
    if changed & {"lemma", "upos", "feats"}:
        outdated.add("morphs")
    return {**present, **dict.fromkeys(outdated, MISSING), **given}


def _checked(name: str, value: str) -> str:
    value = value.strip() or MISSING
    if name not in CORRECTABLE:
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
