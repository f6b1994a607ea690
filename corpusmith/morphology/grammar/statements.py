"""Divides the lines of a grammar, or of a diagram's note, into statements."""

import re
import unicodedata
from collections.abc import Iterable

from corpusmith.morphology.grammar.ast import Line, Statement
from corpusmith.morphology.grammar.clauses import Place

MOST_LINES = 200_000
LONGEST_LINE = 2_000
_COMMENT = re.compile(r"(^|\s)#.*")


def split_statements(lines: Iterable[tuple[str, Place]]) -> list[Statement]:
    """An indented line belongs to the statement above, and so does what follows a semicolon."""
    statements: list[Statement] = []
    for count, (line, place) in enumerate(lines):
        if count >= MOST_LINES:
            raise place.error(f"a grammar has at most {MOST_LINES:,} lines. Import long lists.")
        if len(line) > LONGEST_LINE:
            raise place.error(f"a line of a grammar has at most {LONGEST_LINE:,} characters.")
        text = _COMMENT.sub("", unicodedata.normalize("NFC", line))
        pieces = [Line(tuple(piece.split()), place) for piece in text.split(";") if piece.strip()]
        if pieces and not text[0].isspace():
            statements.append(Statement(pieces[0], pieces[1:]))
        elif pieces and statements:
            statements[-1].body.extend(pieces)
        elif pieces:
            raise place.error("this line is indented, but there is no statement above it.")
    return statements
