"""Editing tags: a sentence with each word's choices, and saving a correction.

Texts are named by their ids in the store, and sentences, tokens and choices are counted from 0. A
saved correction shows here at once, and in queries and exports after the next build.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from corpusmith.core.document import MISSING, Document
from corpusmith.core.errors import ConflictError, UsageError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.view import Audience
from corpusmith.metadata.history import default_editor
from corpusmith.rights.service.views import view_of
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.corrections.anchoring import Correction, context_at, locate
from corpusmith.tagging.corrections.glosses import checked_glossing, is_glossed
from corpusmith.tagging.corrections.values import (
    CORRECTABLE,
    Values,
    checked_value,
    distinct_choices,
    merged_values,
)
from corpusmith.tagging.glossing.glosser import Glosser
from corpusmith.tagging.glossing.sentences import UNGLOSSED, Glossing, translated_sentences
from corpusmith.tagging.service.annotator import corpus_annotator
from corpusmith.tagging.service.corrections.store import (
    corrected_texts,
    corrections_of,
    delete_correction,
    store_correction,
)
from corpusmith.text.morphemes import ANALYSIS, GLOSS, GUESS, MORPHS, PROPOSED

DOUBTFUL_BELOW = 0.75
"""A word with less confidence than this is marked for the editor."""
_OFFERED_GLOSSINGS = 5


@dataclass(frozen=True)
class EditorToken:
    """A word as an editor sees it, with any correction applied."""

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
    glossings: tuple[Glossing, ...] = ()
    """The present morphs and glosses first, then the glosser's others; none in unglossed text."""
    is_proposed: bool = False
    """A program gave the present ones, and nobody has approved them."""


@dataclass(frozen=True)
class SentenceView:
    """One sentence of a text, as an editor sees it."""

    text: int
    number: int
    sentences: int
    """How many the text has."""
    tokens: tuple[EditorToken, ...]
    translation: str = ""

    def nearest(self, position: int) -> EditorToken:
        return min(self.tokens, key=lambda token: abs(token.position - position))

    def most_doubtful(self) -> EditorToken:
        return min(
            self.tokens,
            key=lambda token: (
                1 if token.confidence is None else token.confidence,
                -token.is_proposed,
            ),
        )


@dataclass(frozen=True)
class ListedCorrection:
    """A stored correction, with its text and its token's present position."""

    text: int
    correction: Correction
    position: int | None
    """Where its token is now; None if the text has changed too much, or is gone."""


def show_sentence(workspace: Workspace, text: int, number: int) -> SentenceView:
    document = _document(workspace, text)
    bounds = list(translated_sentences(document))
    if not 0 <= number < len(bounds):
        raise UsageError(f"There is no such sentence: the text has {len(bounds)}.")
    located = locate(corrections_of(workspace.store, text), document.words)
    annotator, glued = corpus_annotator(workspace).load(), set(document.glued)
    tokens, (start, end, translation) = [], bounds[number]
    offered = _offered_glossings(annotator.glosser, document.words[start:end], translation)
    is_interlinear = annotator.glosser or GLOSS in document.columns
    for at in range(start, end):
        word, correction = document.words[at], located.get(at)
        values = _values(document, at, correction)
        glossings = dict.fromkeys([_glossing(document, at, correction), *offered[at - start]])
        tokens.append(
            EditorToken(
                position=at,
                word=word,
                space_after=at not in glued,
                values=values,
                confidence=1.0 if correction and correction.has_tags else _confidence(document, at),
                correction=correction,
                choices=distinct_choices([values, *annotator.choices(word)]),
                stamp=_stamp(document, at, correction),
                glossings=tuple(glossings) if is_interlinear else (),
                is_proposed=_is_proposed(document, at, correction),
            )
        )
    return SentenceView(text, number, len(bounds), tuple(tokens), translation)


def sentence_at(workspace: Workspace, text: int, position: int) -> int:
    """The number of the sentence that holds a token, or else of the nearest."""
    document = workspace.texts.document(text)
    starts = [start for start, _ in document.sentences()] if document else []
    return max(bisect_right(starts, position) - 1, 0)


def correct_word(
    workspace: Workspace,
    sentence: SentenceView,
    word: int,
    choice: int | None,
    values: Values,
    editor: str | None = None,
) -> Values:
    """Save a correction of a shown sentence's word: one of its choices, with ``values`` over it."""
    if not 0 <= word < len(sentence.tokens):
        raise UsageError(f"There is no word {word + 1}: the sentence has {len(sentence.tokens)}.")
    token = sentence.tokens[word]
    if choice is not None:
        if not 0 <= choice < len(token.choices):
            raise UsageError(
                f'There is no reading {choice + 1}: "{token.word}" has {len(token.choices)}.'
            )
        values = {**token.choices[choice], **values}
    editor = editor or default_editor()
    return save_correction(workspace, sentence.text, token.position, values, editor, token.stamp)


def save_correction(
    workspace: Workspace,
    text: int,
    position: int,
    values: Values,
    editor: str,
    stamp: str | None = None,
) -> Values:
    """Store a token's right analysis, and return it whole. With no values, confirm the present one.

    What is not given stays, unless it depended on what has changed. A ``gloss`` approves the
    word's glossing, and by itself says nothing of its tags.
    """
    given = {name: checked_value(name, value) for name, value in values.items()}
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
        whole = _merged(document, position, earlier, given)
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


def list_corrections(workspace: Workspace) -> Iterator[ListedCorrection]:
    visible = set(view_of(workspace, Audience.OWNER).texts())
    for text in filter(visible.__contains__, corrected_texts(workspace.store)):
        document, corrections = (
            workspace.texts.document(text),
            corrections_of(workspace.store, text),
        )
        located = locate(corrections, document.words if document else ())
        positions = {correction.id: position for position, correction in located.items()}
        yield from (ListedCorrection(text, each, positions.get(each.id)) for each in corrections)


def text_named(workspace: Workspace, name: str) -> int:
    """The store's id of the text whose field ``id`` is this."""
    view = view_of(workspace, Audience.OWNER, {"id": name})
    if len(texts := view.texts()) != 1:
        raise UsageError(f'{len(texts) or "No"} texts have the id "{name}".')
    return texts[0]


def name_of_text(workspace: Workspace, text: int) -> str:
    """The text's field ``id``."""
    return view_of(workspace, Audience.OWNER).fields_of(text)["id"]


def _document(workspace: Workspace, text: int) -> Document:
    is_visible = text in view_of(workspace, Audience.OWNER).texts()
    if not (is_visible and (document := workspace.texts.document(text))):
        raise UsageError("There is no such text among those that have been built.")
    return document


def _values(document: Document, at: int, correction: Correction | None) -> Values:
    columns = document.columns
    built = {name: columns[name][at] if name in columns else MISSING for name in CORRECTABLE}
    own = correction.values if correction else {}
    return built | {name: own[name] for name in CORRECTABLE if name in own}


def _merged(document: Document, at: int, earlier: Correction | None, given: Values) -> Values:
    present, glossing = _values(document, at, earlier), _glossing(document, at, earlier)
    kept = earlier.values if earlier else {}
    is_own = GLOSS in kept or is_glossed(document.columns, at)
    if not (is_own or GLOSS in given):
        return merged_values(present, given)
    tags = {name: value for name, value in given.items() if name not in Glossing._fields}
    # The morphs of a chosen reading are an analyser's, or none, or the present ones.
    is_glossing = GLOSS in given or given.keys() == {MORPHS}
    whole: dict[str, str] = {}
    if tags or not is_glossing or (earlier and earlier.has_tags):
        whole |= {**merged_values(present, tags), MORPHS: glossing.morphs}
    if is_glossing:
        whole |= checked_glossing(*(given.get(n, own) for n, own in glossing._asdict().items()))
    elif GLOSS in kept:
        whole |= glossing._asdict()
    return whole


def _glossing(document: Document, at: int, correction: Correction | None) -> Glossing:
    if correction and GLOSS in correction.values:
        return Glossing(correction.values[MORPHS], correction.values[GLOSS])
    columns = document.columns
    if not is_glossed(columns, at):
        return UNGLOSSED
    return Glossing(*(columns[n][at] if n in columns else MISSING for n in Glossing._fields))


def _is_proposed(document: Document, at: int, correction: Correction | None) -> bool:
    is_approved = bool(correction and GLOSS in correction.values)
    marks = document.columns.get(ANALYSIS)
    return bool(marks and marks[at] in (PROPOSED, GUESS) and not is_approved)


def _offered_glossings(
    glosser: Glosser | None, words: Sequence[str], translation: str
) -> list[list[Glossing]]:
    ranked = glosser.ranked(words, translation) if glosser else [[] for _ in words]
    return [[each for each in own if each != UNGLOSSED][:_OFFERED_GLOSSINGS] for own in ranked]


def _confidence(document: Document, at: int) -> float | None:
    try:
        return float(document.columns["confidence"][at])
    except (KeyError, ValueError):
        return None


def _stamp(document: Document, at: int, correction: Correction | None) -> str:
    context, values = context_at(document.words, at), _values(document, at, correction)
    return fingerprint(
        document.words[at],
        context,
        values,
        _glossing(document, at, correction),
        correction and correction.id,
    )
