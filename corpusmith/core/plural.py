"""Numbers in messages and on pages."""


def counted(number: int, noun: str, plural: str = "") -> str:
    """Such as "1 text" or "1,200 texts". ``plural`` is for a noun that takes no plain s."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
