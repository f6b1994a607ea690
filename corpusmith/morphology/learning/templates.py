"""Root-and-pattern templates: pairs such as ``1e23`` and ``1e2e3e``, for ``sebr`` and ``sebere``.

A digit is one consonant, ``*`` is any stretch from a consonant to a consonant, and every other
letter is itself. A template works in both directions.
"""

import re
import unicodedata
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import lru_cache

ANY = "*"
VARIABLES = "123456789" + ANY
_VOWELS = "aeiouæøœəɛɔıɨаеиоуыэюяіөүәαεηιουω"

Pair = tuple[int, int]


def vowels_in(text: str) -> str:
    """Those of the Latin, Cyrillic and Greek scripts, with any accents."""
    bases = {letter: unicodedata.normalize("NFD", letter.lower())[0] for letter in set(text)}
    return "".join(sorted(each for each in bases if bases[each] in _VOWELS and each not in "йў"))


def aligned_consonants(first: str, second: str, vowels: str) -> list[Pair]:
    """The positions, in each string, of the consonants that the two have in common."""
    ours, theirs = (
        [at for at, letter in enumerate(text) if letter not in vowels] for text in (first, second)
    )
    matcher = SequenceMatcher(None, [first[at] for at in ours], [second[at] for at in theirs])
    return [
        (ours[block.a + step], theirs[block.b + step])
        for block in matcher.get_matching_blocks()
        for step in range(block.size)
    ]


def templates_for(stem: str, lemma: str, vowels: str) -> Iterator[tuple[str, str]]:
    """The template with every shared consonant, then the one with ``*`` for what stays the same."""
    pairs = aligned_consonants(stem, lemma, vowels)
    choices = [[(pair, pair) for pair in pairs]]
    if pairs:
        first, last = _longest_unchanged(stem, lemma, pairs)
        choices.append([*choices[0][:first], (pairs[first], pairs[last]), *choices[0][last + 1 :]])
    for stretches in choices:
        if len(stretches) < len(VARIABLES):
            starred = first if stretches is not choices[0] else None
            yield _pattern(stem, stretches, 0, starred), _pattern(lemma, stretches, 1, starred)


def match(pattern: str, text: str, vowels: str) -> dict[str, str] | None:
    """What each variable of the pattern stands for in the text."""
    found = _compiled(pattern, vowels).fullmatch(text)
    if not found:
        return None
    pairs = list(zip((each for each in pattern if each in VARIABLES), found.groups(), strict=True))
    values = dict(pairs)
    return values if all(values[variable] == text for variable, text in pairs) else None


def fill(pattern: str, values: dict[str, str]) -> str:
    return "".join(values.get(letter, letter) for letter in pattern)


def skeleton(text: str, vowels: str) -> str:
    """The vowels in their places: the same for a pattern without ``*`` and for what it matches."""
    return "".join(letter if letter in vowels else "C" for letter in text)


@lru_cache(20_000)
def _compiled(pattern: str, vowels: str) -> re.Pattern[str]:
    consonant = f"[^{re.escape(vowels)}]" if vowels else "."
    groups = dict.fromkeys(VARIABLES, f"({consonant})") | {ANY: f"({consonant}(?:.*{consonant})?)"}
    return re.compile("".join(groups.get(letter) or re.escape(letter) for letter in pattern))


def _longest_unchanged(stem: str, lemma: str, pairs: list[Pair]) -> tuple[int, int]:
    runs, first = [], 0
    for last, (here, there) in enumerate(pairs):
        if stem[pairs[first][0] : here] != lemma[pairs[first][1] : there]:
            first = last
        runs.append((first, last))
    return max(runs, key=lambda run: run[1] - run[0])


def _pattern(text: str, stretches: list[tuple[Pair, Pair]], side: int, starred: int | None) -> str:
    digits, pattern, done = iter(VARIABLES), "", 0
    for number, (first, last) in enumerate(stretches):
        pattern += text[done : first[side]] + (ANY if number == starred else next(digits))
        done = last[side] + 1
    rest = text[done:]
    # A lemma may repeat its last consonant where the stem has it once: leqeqe, leq.
    return pattern + (rest.replace(text[done - 1], pattern[-1]) if pattern[-1:].isdigit() else rest)
