"""Paragraphs, headings, lists and tables in text that has only lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from corpusmith.cleaning.extraction.hyphenation import SOFT_HYPHENS, LineJoiner
from corpusmith.core.document import Paragraph

_SENTENCE_END = re.compile(r"""(?:[.!?…:።፧؟۔।॥。！？։]|፡፡)["'”’»«“)\]]*$""")
_RULE = re.compile(r"\s*([-=_*~#+|:.─━═] ?){3,}\s*")
_UNDERLINE = re.compile(r"\s*(={3,}|-{3,}|~{3,})\s*")
_MARKED_HEAD = re.compile(r"#{1,6} +(\S.*)|={2,6} *([^=]+)={2,6}")
_NUMBERED = re.compile(r"(\d{1,2}(\.\d{1,2})*\.?|[IVX]{1,5}\.) ")
_BULLET = re.compile(r"\s*([•◦▪‣*·]|\(?(\d{1,2}|[a-z])\)) +\S")
_BLANK_GAP = r" *\t\s*| {3,}| ?\.{5,} ?"
_COLUMN_GAP = re.compile(rf"(?<=\S)(?:{_BLANK_GAP}| ?\| ?)(?=\S)")
_GAP_WITHOUT_BARS = re.compile(rf"(?<=\S)(?:{_BLANK_GAP})(?=\S)")
# A click stands before a letter. A danda closes a line, or follows a word in an Indic script.
_WRITTEN_BAR = re.compile(r"\|[^\W\d_]|\|$|[\u0900-\u0dff] ?\|")
_DIGIT = re.compile(r"\d")
_WORDLIKE = re.compile(r"\W*[^\W\d_][^\d\s]*")
_WIDTHS = range(28, 135)
_LONGEST_HEAD = 80


def structure_text(text: str) -> list[Paragraph]:
    lines = [line.rstrip() for line in text.splitlines()]
    blocks = [list(block) for filled, block in groupby(lines, key=bool) if filled]
    if _is_double_spaced(blocks):
        blocks = [list(block) for filled, block in groupby(_single_spaced(lines), bool) if filled]
    width = _wrapping_width(blocks)
    joiner = LineJoiner(text)
    paragraphs = [found for block in blocks for found in _paragraphs(block, width, joiner)]
    return _with_heads(paragraphs)


def ends_sentence(text: str) -> bool:
    return bool(_SENTENCE_END.search(text[-6:]))


def is_number_run(text: str) -> bool:
    """Measurements, scores and the like: fewer than half of the tokens are words."""
    if len(_DIGIT.findall(text)) * 12 < len(text):
        return False
    tokens = [token for token in text.split() if any(map(str.isalnum, token))]
    words = sum(bool(_WORDLIKE.fullmatch(token)) and len(token) > 1 for token in tokens)
    is_sentence = ends_sentence(text) and words >= 3 and words * 3 >= len(tokens)
    return len(tokens) >= 3 and words * 2 <= len(tokens) - (len(tokens) < 6) and not is_sentence


def _is_double_spaced(blocks: list[list[str]]) -> bool:
    if len(blocks) < 6 or any(len(block) > 1 for block in blocks):
        return False
    lines = [block[0] for block in blocks]
    running_on = sum(not (ends_sentence(a) or b.lstrip()[0].isupper()) for a, b in pairwise(lines))
    return running_on * 2 > len(lines) and _wrapping_width([lines]) is not None


def _single_spaced(lines: list[str]) -> Iterator[str]:
    return (line for before, line in pairwise(["", *lines]) if line or not before)


def _wrapping_width(blocks: list[list[str]]) -> int | None:
    """The width at which the text was wrapped, if it was.

    Wrapped lines crowd against a margin and stop in mid-sentence. Sentences, verses and list
    entries do at most one of the two.
    """
    inner = [
        (line, following)
        for block in blocks
        for line, following in pairwise(block)
        if len(line) >= _WIDTHS.start * 2 // 3 and not _is_tabular(line)
    ]
    if not inner:
        return None
    lengths = sorted(len(line) for line, _ in inner)
    width = lengths[len(lengths) * 9 // 10]
    full = [pair for pair in inner if width * 1.15 >= len(pair[0]) and _is_full(*pair, width)]
    unfinished = [pair for pair in full if not ends_sentence(pair[0])]
    # Verse starts each line with a capital. Scripts without capitals count as running on.
    running_on = sum(not following.lstrip()[0].isupper() for _, following in unfinished)
    is_wrapped = (
        len(full) >= 0.6 * len(inner)
        and len(unfinished) >= 0.5 * len(full)
        and running_on >= 0.3 * len(unfinished)
    )
    return width if is_wrapped and width in _WIDTHS else None


def _is_full(line: str, following: str, width: int) -> bool:
    """The next line's first word would not have fitted, with some slack for proportional type."""
    return len(line) + 1 + len(following.split(None, 1)[0]) > width * 0.88


def _runs_on(line: str, following: str) -> bool:
    return not ends_sentence(line) and following.lstrip()[0].islower()


def _has_written_bars(line: str) -> bool:
    """Whether its bars may be typed for clicks or dandas, and so are text and not a table's."""
    if "|" not in line:
        return False
    line = line.strip()
    is_framed = line[0] == line[-1] == "|" or line.startswith("| ")
    return not is_framed and bool(_WRITTEN_BAR.search(line))


def _cells(line: str) -> list[str]:
    if _has_written_bars(line):
        return _GAP_WITHOUT_BARS.split(line.strip())
    return _COLUMN_GAP.split(line.strip(" |"))


def _count_gaps(line: str) -> int:
    return len((_GAP_WITHOUT_BARS if _has_written_bars(line) else _COLUMN_GAP).findall(line))


def _is_tabular(line: str) -> bool:
    gaps = _count_gaps(line)
    is_prose = len(line.split()) > 5 * (gaps + 1)
    return (gaps >= 2 and not is_prose) or (gaps == 1 and not is_prose and line[-1].isdigit())


def _paragraphs(block: list[str], width: int | None, joiner: LineJoiner) -> Iterator[Paragraph]:
    held: list[str] = []
    kinds = _line_kinds(block)
    for number, (line, kind) in enumerate(zip(block, kinds, strict=True)):
        if held and (kind or not _continues(held, line, width, kinds[number - 1])):
            yield _prose(held, joiner)
            held = []
        if kind == "table":
            yield Paragraph(" ".join(_cells(line)), "table")
        elif kind == "head":
            marked = _MARKED_HEAD.fullmatch(line)
            yield Paragraph((marked[1] or marked[2] if marked else line).strip(" #"), "head")
        elif kind != "rule":
            held.append(line)
    if held:
        yield _prose(held, joiner)


def _line_kinds(block: list[str]) -> list[str]:
    kinds = []
    for line, following in pairwise([*block, ""]):
        if _RULE.fullmatch(line):
            kinds.append("rule")
        elif _is_tabular(line):
            kinds.append("table")
        elif _MARKED_HEAD.fullmatch(line) or (
            _UNDERLINE.fullmatch(following) and _may_be_head(line.strip())
        ):
            kinds.append("head")
        else:
            kinds.append("item" if _BULLET.match(line) else "")
    for number, kind in enumerate(kinds):
        # A table's header may have only two columns and no figures.
        beside_table = "table" in kinds[max(number - 1, 0) : number + 2]
        if not kind and beside_table and _count_gaps(block[number]):
            kinds[number] = "table"
    return kinds


def _continues(held: list[str], line: str, width: int | None, previous_kind: str) -> bool:
    previous = held[-1]
    is_broken = previous[-1] in f"-\u2010{SOFT_HYPHENS}" and previous[-2:-1].isalpha()
    if is_broken and (width or line.lstrip()[0].islower()):
        return True
    if width is None:
        return previous.endswith(",") and _runs_on(previous, line) and len(previous) > 50
    if is_number_run(previous) and is_number_run(line):
        return False
    if _runs_on(previous, line) and len(previous) > width / 2:
        return True
    is_indented = _indent(line) > _indent(previous) and previous_kind != "item"
    opens = is_indented or line.lstrip().startswith(("- ", "– ", "— "))
    if ends_sentence(previous) and (opens or _NUMBERED.match(line)):
        return False
    return _is_full(previous, line, width)


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _prose(lines: Sequence[str], joiner: LineJoiner) -> Paragraph:
    text = joiner.join(lines)
    return Paragraph(
        text, "table" if is_number_run(text) else "item" if _BULLET.match(text) else ""
    )


def _may_be_head(text: str) -> bool:
    if not 1 < len(text) <= _LONGEST_HEAD or len(text.split()) > 10 or text[0] in "-–—\"“«„'(":
        return False
    first_letter = next(filter(str.isalpha, text), "a")
    is_label = text.endswith(":") and len(text.split()) <= 3
    is_open = not ends_sentence(text) and text[-1] not in ",;፣፤"
    return not first_letter.islower() and (is_label or is_open)


def _with_heads(paragraphs: list[Paragraph]) -> list[Paragraph]:
    """A heading is short and unpunctuated, and leads into punctuated text or a table."""
    leads_in = 0
    for number in reversed(range(len(paragraphs))):
        paragraph = paragraphs[number]
        if not paragraph.kind and _may_be_head(paragraph.text):
            # Up to a title, a chapter and a section in a row; more are verses or a list.
            run = paragraphs[max(number - 3, 0) : number]
            in_list = len(run) == 3 and all(not p.kind and _may_be_head(p.text) for p in run)
            leads_in = 0 if in_list else leads_in
            if leads_in:
                paragraphs[number] = replace(paragraph, kind="head")
                leads_in -= 1
        else:
            leads_in = 3 if paragraph.kind or ends_sentence(paragraph.text) else 0
    return paragraphs
