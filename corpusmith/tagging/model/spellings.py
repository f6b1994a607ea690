"""Many strings as one array of letters, so that none needs an object until it is shown.

Letters are code points as int32, or the bytes of UTF-8 where they are only kept.
"""

from collections.abc import Callable, Sequence

import numpy as np

from corpusmith.core.kernels import kernel
from corpusmith.morphology.reading_table import decoded, encoded
from corpusmith.tagging.model.feature_keys import (
    Array,
    Ragged,
    append,
    code_points,
    row,
    string_key,
)

_LINE_FEED = ord("\n")


def strings(texts: Ragged) -> list[str]:
    found = _text(_as_lines(texts)).split("\n")[:-1]
    if len(found) == len(texts.starts) - 1:
        return found
    return [_text(each) for each in np.split(texts.values, texts.starts[1:])[:-1]]


def lower_all(lower: Callable[[str], str], texts: Sequence[str]) -> list[str]:
    """In one call, unless a text has a line break."""
    found = lower("\n".join(texts)).split("\n")
    return found if len(found) == len(texts) else list(map(lower, texts))


def letters_of(texts: Sequence[str]) -> Ragged:
    """As ``code_points``, and faster unless a text has a line break."""
    found = _from_lines(encoded("\n".join([*texts, ""])))
    return found if len(found.starts) == len(texts) + 1 else code_points(texts)


def lowered(lower: Callable[[str], str], texts: Ragged) -> Ragged:
    found = _from_lines(encoded(lower(decoded(_as_lines(texts)))))
    if len(found.starts) == len(texts.starts):
        return found
    return code_points(list(map(lower, strings(texts))))


def text_keys(texts: Sequence[str]) -> Array:
    return spelling_keys(letters_of(texts))


def _text(letters: Array) -> str:
    is_utf8 = letters.dtype == np.uint8
    return str(letters.data, "utf-8", "surrogatepass") if is_utf8 else decoded(letters)


@kernel
def spelling_keys(spellings: Ragged) -> Array:
    keys = np.empty(len(spellings.starts) - 1, np.int64)
    for word in range(len(keys)):
        keys[word] = string_key(0, row(spellings, word))
    return keys


@kernel
def as_utf8(texts: Ragged) -> Ragged:
    starts, end = np.zeros(len(texts.starts), np.int64), 0
    values = np.empty(4 * len(texts.values), np.uint8)
    for text in range(len(starts) - 1):
        for letter in row(texts, text):
            later = (letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000)
            values[end] = 0xFF80 >> later | letter >> 6 * later if later else letter
            for place in range(1, later + 1):
                values[end + place] = 0x80 | letter >> 6 * (later - place) & 0x3F
            end += 1 + later
        starts[text + 1] = end
    return Ragged(starts, values[:end])


@kernel
def _as_lines(texts: Ragged) -> Array:
    """The letters, with a line feed after each text."""
    lines = np.empty(len(texts.values) + len(texts.starts) - 1, texts.values.dtype)
    for text in range(len(texts.starts) - 1):
        lines[append(lines, texts.starts[text] + text, row(texts, text))] = _LINE_FEED
    return lines


@kernel
def _from_lines(lines: Array) -> Ragged:
    """The lines that a line feed ends. They take the place of the letters."""
    starts, count, end = np.empty(len(lines) + 1, np.int64), 0, 0
    starts[0] = 0
    for letter in lines:
        if letter == _LINE_FEED:
            count += 1
            starts[count] = end
        else:
            lines[np.uint64(end)] = letter
            end += 1
    return Ragged(starts[: count + 1], lines[:end])
