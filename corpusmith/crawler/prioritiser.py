"""Learns which hosts and paths yield new text in the language, after SpiderLing."""

import re
from collections.abc import Callable, Sequence

import xxhash

from corpusmith.crawler.frontier import Frontier, FrontierEntry, Tier
from corpusmith.crawler.traps import may_be_generated

LanguageCheck = Callable[[Sequence[str]], Sequence[bool]]
"""Says of each paragraph whether it is in the corpus language."""

BARREN = "barren"
HOST_PATIENCE = 3
"""A host is given up after this many times the barren pages that end one of its sections."""
DOUBTFUL_SCORE = 0.1
"""An untried host sinks below this after five pages without new text."""

_LEARNING_RATE = 0.3
_FULL_PAGE_WORDS = 300
_LEAST_GAIN = 0.3
_LINKING_SECTION_SCORE = 0.2
_SHORTEST_PARAGRAPH = 20
_DIGITS = re.compile(r"\d+")


class Prioritiser:
    """Scores sections and hosts by the new words in the language that their pages give.

    The idea is SpiderLing's (Suchomel and Pomikálek 2012). A score is an exponential moving average
    of a page's gain, from 0 to 1. A page without new words is barren; after ``patience`` of those
    in a row its section is given up. A section that links to productive pages starts its count
    again. All of this is kept in the frontier, so it outlasts the run.
    """

    def __init__(
        self, frontier: Frontier, language_check: LanguageCheck | None, patience: int
    ) -> None:
        self._frontier = frontier
        self._language_check = language_check
        self._patience = patience

    def new_words(self, url: str, paragraphs: Sequence[str]) -> int:
        """The words in paragraphs that are in the language and were never seen before."""
        numbers_count = not may_be_generated(url)
        new = [
            text
            for text in paragraphs
            if len(text) >= _SHORTEST_PARAGRAPH
            and self._is_new(text if numbers_count else _DIGITS.sub("", text))
        ]
        if new and self._language_check:
            new = [text for text, fits in zip(new, self._language_check(new), strict=True) if fits]
        return sum(len(text.split()) for text in new)

    def learn(self, entry: FrontierEntry, words: int) -> None:
        """Take note of what a page yielded."""
        if entry.digest and not words:
            # A page that was read before is not barren for having nothing new.
            return
        gain = _LEAST_GAIN + (1 - _LEAST_GAIN) * min(words / _FULL_PAGE_WORDS, 1) if words else 0
        # Only pages that could have been given up count towards giving up.
        values = (_LEARNING_RATE, gain, entry.tier == Tier.FOUND and entry.is_text)
        change = "SET score = score + ?1 * (?2 - score), barren = iif(?2, 0, barren + ?3)"
        self._frontier.execute(f"UPDATE sections {change} WHERE id = ?4", (*values, entry.section))
        if entry.is_text:
            self._frontier.execute(f"UPDATE hosts {change} WHERE name = ?4", (*values, entry.host))
        if words and entry.source not in (None, entry.section):
            # Lists of articles have no text of their own, but they lead to it.
            self._frontier.execute(
                "UPDATE sections SET barren = 0, score = max(score, ?) WHERE id = ?",
                (_LINKING_SECTION_SCORE, entry.source),
            )

    def has_given_up(self, entry: FrontierEntry) -> bool:
        if entry.tier != Tier.FOUND:
            return False
        on_path, on_host = self._frontier.execute(
            """SELECT sections.barren, hosts.barren FROM sections JOIN hosts ON name = host
            WHERE id = ?""",
            (entry.section,),
        ).fetchone()
        return bool(on_path >= self._patience or on_host >= self._patience * HOST_PATIENCE)

    def _is_new(self, text: str) -> bool:
        hashed = xxhash.xxh3_64_intdigest(text.encode(errors="replace")) >> 1
        sql = "INSERT OR IGNORE INTO paragraphs VALUES (?)"
        return self._frontier.execute(sql, (hashed,)).rowcount > 0
