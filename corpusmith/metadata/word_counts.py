"""Words by text and by speaker. Punctuation and fragments are tokens, and not words.

Counting means unpacking a text, so the counts are kept in ``word_counts`` with the digest of the
annotated text. Each function first counts again the texts whose digest has changed.
"""

import json
import logging
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import isfinite

from corpusmith.core.document import Document, Span
from corpusmith.core.serialisation import unpack_joined
from corpusmith.storage.store import Store
from corpusmith.storage.texts import Stage, Texts

logger = logging.getLogger(__name__)

_BATCH = 2000
_LETTER = re.compile(r"[^\W_]")
_NO_WORD = re.compile(r"\n(?:[^\w\n]|_)*+(?=\n)")


@dataclass(frozen=True)
class Speech:
    """How much a speaker says."""

    turns: int = 0
    words: int = 0
    seconds: float = 0.0

    def __add__(self, other: "Speech") -> "Speech":
        seconds = round(self.seconds + other.seconds, 3)
        return Speech(self.turns + other.turns, self.words + other.words, seconds)


def words_by_text(store: Store) -> dict[int, int]:
    """For every text that the build has kept."""
    _refresh(store)
    return dict(store.execute(_current("words"), (Stage.ANNOTATE,)))


def speech_by_voice(store: Store) -> dict[tuple[int, str], Speech]:
    """By text and ``who``."""
    _refresh(store)
    rows = store.execute(f"{_current('speech')} AND speech IS NOT NULL", (Stage.ANNOTATE,))
    return {
        (text, who): Speech(*counts)
        for text, speech in rows
        for who, counts in json.loads(speech).items()
    }


def word_flags(document: Document) -> list[bool]:
    """Whether each token is a word."""
    flags = [bool(_LETTER.search(token)) for token in document.words]
    for span in document.spans.get("fragment", ()):
        flags[span.start : span.end] = [False] * (span.end - span.start)
    return flags


def _current(column: str) -> str:
    return (
        f"SELECT text, {column} FROM word_counts JOIN results USING (text, digest) WHERE stage = ?"
    )


def _refresh(store: Store) -> None:
    texts = Texts(store)
    stale = store.execute(
        """SELECT text, results.digest FROM results LEFT JOIN word_counts USING (text)
        WHERE stage = ? AND results.digest IS NOT NULL
        AND results.digest IS NOT word_counts.digest""",
        (Stage.ANNOTATE,),
    ).fetchall()
    if stale:
        logger.info("Counting the words of %d texts", len(stale))
    for start in range(0, len(stale), _BATCH):
        packed = ((*pair, texts.packed(*pair)) for pair in stale[start : start + _BATCH])
        rows = [(text, digest, *_count(data)) for text, digest, data in packed if data]
        with store.caching("word_counts"):
            # A text may have been erased meanwhile.
            sql = "REPLACE INTO word_counts SELECT id, ?2, ?3, ?4 FROM texts WHERE id = ?1"
            store.execute_many(sql, rows)


def _count(data: bytes) -> tuple[int, str | None]:
    document, columns = unpack_joined(data)
    joined = columns.get("word", "")
    if not (document.spans.get("u") or document.spans.get("fragment")):
        # Most texts are written ones, which need not be split into tokens.
        return joined.count("\n") + 1 - len(_NO_WORD.findall(f"\n{joined}\n")), None
    flags = word_flags(Document(columns={"word": joined.split("\n")}, spans=document.spans))
    speech = _speech(document.spans.get("u", ()), flags)
    return sum(flags), json.dumps({who: list(vars(one).values()) for who, one in speech.items()})


def _speech(turns: Sequence[Span], flags: Sequence[bool]) -> Mapping[str, Speech]:
    before = [0, *accumulate(flags)]
    speech: dict[str, Speech] = {}
    for turn in turns:
        who = turn.attributes.get("who", "")
        spoken = Speech(1, before[turn.end] - before[turn.start], _duration(turn))
        speech[who] = speech.get(who, Speech()) + spoken
    return speech


def _duration(turn: Span) -> float:
    try:
        seconds = float(turn.attributes["end"]) - float(turn.attributes["start"])
    except (KeyError, ValueError):
        return 0.0
    return max(0.0, seconds) if isfinite(seconds) else 0.0
