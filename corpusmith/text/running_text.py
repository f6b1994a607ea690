"""How much running text a paragraph is, in any script."""

_SHORTEST = 60


def running_text(text: str) -> int:
    """The size in letters, or 0 if the text is as short as a label.

    A syllable or an ideograph says as much as two letters.
    """
    size = len(text)
    if size and text[0] >= "\u1100" and text[size // 2] >= "\u1100":
        size *= 2
    return size if size >= _SHORTEST else 0
