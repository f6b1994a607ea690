"""A query's strings: from PCRE's notation and CQP's flags to a regex, and to its fixed parts.

The ``regex`` library's own case folding has fixed ideas about i and I. So each letter is written
out as the class of its variants in the corpus language.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from unicodedata import normalize

import regex

from corpusmith.query.folding import Folding

MOST_REPEATS = 10_000
"""The library unrolls counted repeats, so their product is bounded."""

_CODE = r"""\\x\{[0-9a-fA-F]{1,5}\}|\\x[0-9a-fA-F]{1,2}|\\u[0-9a-fA-F]{4}
    |\\o\{[0-7]{1,6}\}|\\[0-7]{3}|\\0[0-7]?|\\c[@-_a-z]|\\e"""
"""One character, by its number."""
_VERTICAL = r"\n-\r\x85\u2028\u2029"
_CLASSES = {
    r"\N": r"[^\n]",
    r"\h": r"\p{Blank}",
    r"\H": r"\P{Blank}",
    r"\v": f"[{_VERTICAL}]",
    r"\V": f"[^{_VERTICAL}]",
    r"\z": r"\Z",
}
"""PCRE's escapes that the library lacks or reads otherwise."""
_PIECE = regex.compile(
    r"""\\Q(?P<quoted>.*?)(?:\\E|$)
    | (?P<code>"""
    + _CODE
    + r""")
    | (?P<reference>\\[1-9]\d?|\\g(?:\{-?\w+\}|-?\d+)|\\k[<{']\w+[>}']|\(\?P=\w+\))
    | (?P<call>\\g[<'][-+]?\w+[>'])
    | (?P<other>\\[pP]\{[^}]*\}|\\N\{[A-Za-z][^}]*\}|\\[pP].|\\[0-9a-zA-Z]|[.^$])
    | (?P<set>\[\^?+\]?+(?:\[:\^?\w+:\]|\\.|[^\]])*+\])
    | (?P<repeat>(?:[*+?]|\{(?:(?P<least>\d+)(?:,\d*)?|,\d+)\})[?+]?)
    | (?P<mode>\(\?[a-zA-Z0-9^-]+[:)]|\(\?\#[^)]*\))
    | (?P<open>\((?:\?P?<\w+>|\?<?[:=!>|])?) | (?P<close>\)) | (?P<bar>\|)
    | (?P<broken>\[|\\$)
    | \\?(?P<char>.)""",
    regex.VERBOSE | regex.DOTALL,
)
_MEMBER = regex.compile(
    r"""\[:\^?\w+:\] | \\[pPN]\{[^}]*\} | \\[pP].
    | (?P<low>(?P<one>"""
    + _CODE
    + r"""
        |\\[^0-9a-zA-Z]|[^\\]))(?:-(?P<high>(?&one)))?
    | \\.""",
    regex.VERBOSE | regex.DOTALL,
)
_CAPTURING = regex.compile(r"\((\?P?<\w+>)?")
_LAST_CASED = 0x1E943
_WIDEST_RANGE = 0x3000


@dataclass(frozen=True)
class Branch:
    """The fixed text in one alternative of a regex; with flags, folded as by ``%cd``."""

    whole: str | None = None
    prefix: str = ""
    suffix: str = ""
    inner: str = ""
    """The longest fixed stretch anywhere."""
    is_decided: bool = False
    """Whether every value that has these parts matches."""


@dataclass(frozen=True)
class StringPattern:
    """A compiled regular expression, with the literal parts that narrow a search of a lexicon."""

    compiled: regex.Pattern[str]
    flags: str
    branches: tuple[Branch, ...]
    is_backtrack_safe: bool
    """Whether it has so few ways to match that it cannot run away on a short value."""


@dataclass(frozen=True)
class _Piece:
    kind: str
    text: str
    least: int = 1


def compile_string(source: str, flags: str, literal: bool, folding: Folding) -> StringPattern:
    """Raises ValueError with the cause. With ``d``, values are to be stripped before matching."""
    pieces = [_Piece("char", char) for char in source] if literal else list(_pieces(source))
    if not source.isascii() or "\\" in source:
        pieces = list(_composed(pieces, literal))
    if _unrolled_size(pieces) > MOST_REPEATS + len(source):
        raise ValueError(f"it repeats something over {MOST_REPEATS:,} times")
    try:
        compiled = regex.compile("".join(_written(piece, flags, folding) for piece in pieces))
    except regex.error as error:
        raise ValueError(str(error).partition(" at position")[0]) from None
    except (OverflowError, RecursionError, KeyError):
        raise ValueError("it is too large, too deeply nested or has an unknown mode") from None
    if any(piece.kind == "mode" for piece in pieces):
        return StringPattern(compiled, flags, (Branch(),), False)
    branches = (_branch(atoms, flags, folding) for atoms in _alternatives(pieces))
    return StringPattern(compiled, flags, tuple(branches), _is_backtrack_safe(pieces))


def _pieces(source: str) -> Iterator[_Piece]:
    groups, skips_spaces = 0, False
    for found in _PIECE.finditer(source):
        groups += bool(found["open"] and _CAPTURING.fullmatch(found[0]))
        if found["mode"] and "x" in found[0] and "#" not in found[0]:
            skips_spaces = "x" in found[0].partition("-")[0]
        if skips_spaces and found[0].isspace():
            continue
        if found["reference"] or found["call"]:
            yield _Piece("reference", _group_reference(found, groups))
        elif found["quoted"] is not None:
            yield from (_Piece("char", char) for char in found["quoted"])
        elif found["code"] or found["char"]:
            yield _Piece("char", found["char"] or _character(found[0]))
        else:
            kind = "repeat" if found["repeat"] else str(found.lastgroup)
            yield _Piece(kind, _CLASSES.get(found[0], found[0]), int((found["least"] or "1")[:12]))


def _group_reference(found: regex.Match[str], groups: int) -> str:
    """In the library's notation. ``groups`` have been opened so far, and -1 is the last."""
    if found[0][1] not in "gk":
        return found[0]
    name = found[0][2:].strip("{}<>'")
    if found["call"]:
        return f"(?&{name})" if name.isidentifier() else f"(?{name})"
    if name.startswith("-") and name[1:].isdecimal():
        name = str(groups + 1 + int(name[:6]))
    if not name.isidentifier() and not (name.isdecimal() and name.strip("0")):
        raise ValueError(f"{found[0]} refers to no group")
    return rf"\g<{name}>"


def _composed(pieces: list[_Piece], literal: bool) -> Iterator[_Piece]:
    """In NFC, as values are matched. Cleaning straightens an apostrophe, so it may be straight."""
    for is_fixed, run in groupby(pieces, lambda piece: piece.kind == "char"):
        if not is_fixed:
            yield from (replace(piece, text=normalize("NFC", piece.text)) for piece in run)
            continue
        text = normalize("NFC", "".join(piece.text for piece in run))
        is_in_word = not literal and any(map(str.isalpha, text))
        for char in text:
            is_curly = is_in_word and char in "‘’"
            yield _Piece("set", f"[{char}']") if is_curly else _Piece("char", char)


def _character(text: str) -> str:
    """What a character stands for, alone or escaped, or written by its number."""
    kind, rest = text[1:2], text[2:].strip("{}")
    if kind in ("x", "u"):
        char = chr(int(rest, 16))
    elif kind == "o" or (kind.isdecimal() and kind.isascii()):
        char = chr(int(rest if kind == "o" else text[1:], 8))
    elif kind in ("c", "e"):
        char = chr(ord(rest.upper() or "[") ^ 0x40)
    else:
        char = text[-1]
    return char.encode(errors="replace").decode()


def _unrolled_size(pieces: list[_Piece]) -> int:
    sizes, last = [0], 0
    for piece in pieces:
        if piece.kind == "open" or (piece.kind == "mode" and piece.text.endswith(":")):
            sizes.append(0)
        elif piece.kind == "repeat":
            sizes[-1] += last * max(piece.least - 1, 0)
        else:
            last = sizes.pop() if piece.kind == "close" and len(sizes) > 1 else 1
            sizes[-1] += last
    return sum(sizes)


def _is_backtrack_safe(pieces: list[_Piece]) -> bool:
    kinds = [piece.kind for piece in pieces]
    repeats_a_group = ("close", "repeat") in pairwise(kinds)
    is_plain = kinds.count("repeat") <= 2 and kinds.count("open") <= 2 and len(kinds) <= 200
    return is_plain and not repeats_a_group


def _written(piece: _Piece, flags: str, folding: Folding) -> str:
    if piece.kind == "char":
        text = folding.fold(piece.text, "d" if "d" in flags else "")
        if "c" in flags and text:
            return f"[{regex.escape(folding.variants(text, flags))}]"
        return regex.escape(text) or "(?:)"
    if piece.kind == "set":
        opening = "[^" if piece.text.startswith("[^") else "["
        members = _MEMBER.finditer(piece.text[len(opening) : -1])
        return opening + "".join(_member(found, flags, folding) for found in members) + "]"
    if piece.kind == "reference" and "c" in flags:
        return f"(?i:{piece.text})"
    return piece.text


def _member(found: regex.Match[str], flags: str, folding: Folding) -> str:
    if "c" in flags and regex.fullmatch(r"\[:\^?(upper|lower):\]", found[0]):
        return r"\P{L}" if "^" in found[0] else r"\p{L}"
    if not found["low"]:
        return _VERTICAL if found[0] == r"\v" else found[0].replace(r"\H", _CLASSES[r"\H"])
    low, high = _character(found["low"]), _character(found["high"] or found["low"])
    written = regex.escape(low) if low == high else f"{regex.escape(low)}-{regex.escape(high)}"
    if not flags:
        return written
    last = min(ord(high), _LAST_CASED, ord(low) + _WIDEST_RANGE)
    chars = "".join(map(chr, range(ord(low), last + 1)))
    chars = folding.fold(chars, "d" if "d" in flags else "")
    if "c" in flags:
        cased = (char for char in chars if char.lower() != char.upper())
        chars += "".join(folding.variants(char, flags) for char in cased)
    return written + regex.escape("".join(char for char in set(chars) if not low <= char <= high))


_ANYTHING, _UNKNOWN = _Piece("anything", ""), _Piece("unknown", "")


def _alternatives(pieces: list[_Piece]) -> Iterator[list[_Piece]]:
    """Each outermost alternative, as characters, ``.*`` and parts that are neither."""
    atoms: list[_Piece] = []
    depth = 0
    for piece in pieces:
        depth += (piece.kind == "open") - (piece.kind == "close")
        if depth:
            continue
        if piece.kind == "bar":
            yield atoms
            atoms = []
        elif piece.kind == "repeat" and atoms:
            is_anything = atoms[-1] == _Piece("other", ".") and piece.text == "*"
            atoms[-1] = _ANYTHING if is_anything else _UNKNOWN
        else:
            atoms.append(piece)
    yield atoms


def _branch(atoms: list[_Piece], flags: str, folding: Folding) -> Branch:
    runs = [
        folding.fold("".join(atom.text for atom in run), flags and "cd") if is_fixed else None
        for is_fixed, run in groupby(atoms, lambda atom: atom.kind == "char")
    ]
    is_decided = flags in ("", "cd") and all(a.kind in ("char", "anything") for a in atoms)
    if None not in runs:
        text = "".join(filter(None, runs))
        return Branch(whole=text, inner=text, is_decided=is_decided)
    fixed = list(filter(None, runs))
    inner = max(fixed, key=len, default="")
    return Branch(None, runs[0] or "", runs[-1] or "", inner, is_decided and len(fixed) <= 1)
