"""Checks a block of UTF-8 without decoding it, several times as fast as Python's decoder.

A byte must be a continuation exactly where a lead byte before it asks for one, and the byte after
four of the leads has a narrower range (the Unicode Standard, table 3-7).
"""

import numpy as np

_SECOND_BYTES = {0xE0: (0xA0, 0xBF), 0xED: (0x80, 0x9F), 0xF0: (0x90, 0xBF), 0xF4: (0x80, 0x8F)}


def is_utf8(data: bytes) -> bool:
    codes = np.frombuffer(data + b"\0", np.uint8)
    if (highest := int(codes.max())) < 0x80:
        return True
    # As signed numbers, the continuation bytes are the lowest.
    continues = codes.view(np.int8) < 0xC0 - 0x100
    is_asked = np.zeros(len(codes), bool)
    for distance, lowest_lead in enumerate((0xC0, 0xE0, 0xF0), 1):
        if highest >= lowest_lead:
            is_asked[distance:] |= codes[:-distance] >= lowest_lead
    if highest > 0xF4 or (is_asked != continues).any() or ((codes | 1) == 0xC1).any():
        return False
    return not any(
        ((codes[:-1] == lead) & (codes[1:] - low > high - low)).any()
        for lead, (low, high) in _SECOND_BYTES.items()
        if lead in data
    )


def count_lines(data: bytes) -> int:
    """The number of line feeds."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
