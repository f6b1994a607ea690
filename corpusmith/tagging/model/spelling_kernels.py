"""Kernels that join, cut and hash many strings of code points, so that none needs an object."""

import numpy as np

from corpusmith.core.kernels import kernel
from corpusmith.tagging.model.feature_keys import Array, Ragged, mix, row

_LINE_FEED = ord("\n")


@kernel
def as_lines(texts: Ragged) -> Array:
    """The letters, with a line feed after each text."""
    lines = np.empty(len(texts.values) + len(texts.starts) - 1, np.uint32)
    for text in range(len(texts.starts) - 1):
        for at in range(texts.starts[text], texts.starts[text + 1]):
            lines[at + text] = texts.values[at]
        lines[texts.starts[text + 1] + text] = _LINE_FEED
    return lines


@kernel
def line_keys(letters: Array) -> Array:
    """For each line that a line feed ends, what ``spelling_keys`` gives."""
    keys, count = np.empty(len(letters), np.int64), 0
    key = empty = mix(0, 0)
    for letter in letters:
        if letter == _LINE_FEED:
            keys[count], key = key, empty
            count += 1
        else:
            key = mix(key, letter)
    return keys[:count]


@kernel
def cut_into_parts(words: Ragged, ways: Ragged, lengths: Ragged, divider: int) -> Ragged:
    """Each word once for each of its ``ways``, with the ``divider`` between its parts.

    A way is a row of ``lengths``. The last part takes the rest of the word.
    """
    room = 0
    for word in range(len(ways.starts) - 1):
        size = words.starts[word + 1] - words.starts[word]
        for way in row(ways, word):
            room += size + lengths.starts[way + 1] - lengths.starts[way]
    starts, letters = np.zeros(len(ways.values) + 1, np.int64), np.empty(room, np.int64)
    end = 0
    for word in range(len(ways.starts) - 1):
        for place in range(ways.starts[word], ways.starts[word + 1]):
            way, at, last = ways.values[place], words.starts[word], words.starts[word + 1]
            first_part, end_part = lengths.starts[way], lengths.starts[way + 1]
            for part in range(first_part, max(end_part, first_part + 1)):
                is_last = part + 1 >= end_part
                cut = last if is_last else min(at + lengths.values[part], last)
                while at < cut:
                    letters[end] = words.values[at]
                    at, end = at + 1, end + 1
                if not is_last:
                    letters[end] = divider
                    end += 1
            starts[place + 1] = end
    return Ragged(starts, letters[:end])
