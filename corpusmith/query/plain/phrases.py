"""The phrases that a plain query stands for, and the places at which each may be divided."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import regex

from corpusmith.text.normalise import mend_mojibake, search_key

TSHEG = "\N{TIBETAN MARK INTERSYLLABIC TSHEG}"
UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Line_Break=SA}]"
LETTER = r"[\p{L}\p{M}\p{N}]"

_FIRST_UNSPACED = "\N{THAI CHARACTER KO KAI}"
_INSIDE_WORD = rf"(?<={LETTER})(?<!{UNSPACED})(?={LETTER})(?!{UNSPACED})"
_INSIDE_NUMBER = r"(?<=\d)(?=\W\d)|(?<=\d\W)(?=\d)"
_CORE = r"[\p{L}\p{M}\p{N}*?](?:.*[\p{L}\p{M}\p{N}*?])?"
_STARRED_RUN = rf"(\**)({UNSPACED}(?:[^*?]*{UNSPACED})?)(\**)"
_WILDCARDS = {"*": ".*", "?": "."}


@dataclass(frozen=True)
class Phrase:
    """A search key. A place in it is the offset of a character; a *chunk* has no space."""

    text: str
    has_wildcards: bool = False
    open_start: bool = False
    """Whether it may begin inside a token."""
    open_end: bool = False

    def place_after(self, end: int) -> int:
        """Where the next token begins, if one ends here."""
        return end + (self.text[end : end + 1] == " ")

    @cached_property
    def inside_words(self) -> frozenset[int]:
        """The places between two letters. A word with an apostrophe has none: ``do n't``."""
        places: set[int] = set()
        for start, chunk in self._chunks():
            # The usual word needs no pattern, and a process that asks once is spared compiling it.
            if chunk.isalnum() and max(chunk) < _FIRST_UNSPACED:
                places.update(range(start + 1, start + len(chunk)))
            elif "'" not in chunk:
                places.update(start + at.start() for at in regex.finditer(_INSIDE_WORD, chunk))
        return frozenset(places)

    @cached_property
    def glued(self) -> frozenset[int]:
        """The places at which the corpus must have no space: ``into`` is not ``in to``."""
        if not any(map(str.isdigit, self.text)):
            return self.inside_words
        return self.inside_words | {
            start + found.start()
            for start, chunk in self._chunks()
            for found in regex.finditer(_INSIDE_NUMBER, chunk)
        }

    @cached_property
    def words(self) -> list[tuple[int, int]]:
        """Where each chunk lies, with and without the punctuation at either end."""
        extents = set()
        for offset, chunk in self._chunks():
            starts, ends = {0}, {len(chunk)}
            if not chunk.isalnum() and (core := regex.search(_CORE, chunk)):
                starts.add(core.start())
                ends |= {core.end(), len(chunk[: core.end()].rstrip("?")) or core.end()}
            extents |= {(offset + start, offset + end) for start in starts for end in ends}
        return sorted((start, end) for start, end in extents if start < end)

    @cached_property
    def word_starts(self) -> frozenset[int]:
        return frozenset(start for start, _ in self.words)

    @cached_property
    def word_ends(self) -> list[int]:
        return sorted({end for _, end in self.words})

    def patterns(self) -> Iterator[tuple[int, int, str]]:
        """Each word that has a wildcard, with its regular expression."""
        for start, end in self.words if self.has_wildcards else ():
            word = self.text[start:end]
            if word != "?" and any(sign in word for sign in _WILDCARDS):
                chars = regex.sub(r"\*+", "*", word)
                yield start, end, "".join(_WILDCARDS.get(c) or regex.escape(c) for c in chars)

    def _chunks(self) -> Iterator[tuple[int, str]]:
        start = 0
        for chunk in self.text.split(" "):
            yield start, chunk
            start += len(chunk) + 1


def phrases_of(query: str, is_literal: bool, is_loose: bool) -> list[Phrase]:
    """The query as it stands, each side of a ``|``, and what is between quotation marks.

    A loose query is also repaired as its source was. A reader cannot see where tokens end in a
    script without spaces, so there a ``*`` at either end opens that end of the whole run.
    """
    key = search_key(query)
    texts = [key, *_repaired(query)] if is_loose else [key]
    if not is_literal:
        choices = [choice.strip() for choice in key.split("|")]
        texts += choices if all(choices) else []
        texts += [text[1:-1].strip() for text in texts if text.count('"') == 2 and _is_quoted(text)]
    # A syllable has its tsheg or not according to what follows it.
    texts = [text.removesuffix(TSHEG).rstrip() or text for text in texts if text]
    phrases = [Phrase(text, not is_literal) for text in dict.fromkeys(texts)]
    for text in () if is_literal else dict.fromkeys(texts):
        if "*" in text and (run := regex.fullmatch(_STARRED_RUN, text)):
            phrases.append(Phrase(run[2], False, bool(run[1]), bool(run[3])))
    return phrases


def opened(query: str) -> Phrase | None:
    """A run of a script without spaces, with both ends open. None for any other query."""
    key = search_key(query)
    if key < _FIRST_UNSPACED or not (run := regex.fullmatch(_STARRED_RUN, key)):
        return None
    return Phrase(key, False, True, True) if run[2] == key else None


def _is_quoted(text: str) -> bool:
    return text[0] == text[-1] == '"'


def _repaired(query: str) -> list[str]:
    if query.isascii():
        return []
    repaired = [mend_mojibake(query)]
    if any("\u1000" <= char <= "\u109f" for char in query):
        from corpusmith.text.zawgyi import are_zawgyi, from_zawgyi

        repaired += [from_zawgyi(query)] if are_zawgyi([query])[0] else []
    return list(map(search_key, repaired))
