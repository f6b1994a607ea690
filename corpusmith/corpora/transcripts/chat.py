"""CHAT, the format of CHILDES and TalkBank. The main tiers are read, as they were spoken."""

import re
from collections.abc import Iterator
from datetime import date

from corpusmith.core.document import Incoming
from corpusmith.core.errors import InputError
from corpusmith.corpora.interlinear.phrases import NOTE, TRANSLATION
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.source import Source
from corpusmith.corpora.transcripts.transcription_marks import add_event, add_fragment
from corpusmith.corpora.transcripts.turns import Turn, media_name, transcript, with_value
from corpusmith.text.decoding import read_lines

_BULLET = re.compile(r"[\x15•][^\x15•]*?(\d{1,12})_(\d{1,12})-?[\x15•]")
_PIECE = re.compile(r"\[[^\]]*\]|\+<|[<>]|[^\s<>\[]+")
_OVERLAP = re.compile(r"(?:([⌈⌊])|[⌉⌋])([1-9]?)")
"""It may stand inside a word, and has a number where several overlaps follow each other."""
_PUNCTUATED = re.compile(r"(“?)([^+].*\w)([”,.?!]*)")
_PAUSE = re.compile(r"\((?:\.{1,3}|(?:(\d{1,3}):)?(\d{0,4}\.\d*))\)")
_NOTATION = re.compile(
    r"@[^\s.,!?]*|(?<=\S)\$[a-z][\w:]*|↫[^↫]*↫|(?<=\w)#$|(?<=\w)~(?=\w)|(?<=[a-z])Ἡ"
    r"|[()^:ˈˌ↑↓↗↘→⇗⇘∞≈≋°◉∆∇⁎⁇☺☻♋∬∮§Ϋ▁▔≠‡„∾∙⁑↻⤇⤆\x15]"
)
_UNSPOKEN = re.compile(r"\x02[\x01-\x04]|[\x01-\x04‹›〔〕]")
"""Underlining, italics and the brackets that group words for the tiers below."""
_DEPENDENT = {"eng": TRANSLATION, "xeng": TRANSLATION, "trans": TRANSLATION, "com": NOTE}
_SCOPES = {
    **dict.fromkeys("<>", "overlap"),
    **dict.fromkeys(("/", "//", "///", "/-", "/?"), "retracing"),
    "?": "unclear",
}
_ID = ("language", "", "", "age", "sex", "group", "", "role", "education")
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


def read_chat(source: Source) -> Iterator[Incoming]:
    turns: list[Turn] = []
    turn = None
    speakers: dict[str, dict[str, str]] = {}
    fields: dict[str, str] = {}
    for line in _tiers(source):
        name, _, content = line[1:].partition(":")
        if line.startswith("@"):
            _read_header(name.strip().lower(), content.strip(), speakers, fields)
        elif line.startswith("*"):
            turn = _turn(name.strip(), content)
            turns += [turn] if turn else []
        elif turn and name in _DEPENDENT and turn.paragraph.text:
            turn = turns[-1] = with_value(turn, _DEPENDENT[name], _BULLET.sub("", content))
    return transcript(source, turns, speakers, fields)


def _tiers(source: Source) -> Iterator[str]:
    """Each header and tier, with the lines that continue it."""
    held: list[str] = []
    for number, line in enumerate(read_lines(source.path, source.options.encoding), 1):
        if re.match(r"\s*(@\w|[*%][^\s:]+:)", line):
            yield " ".join(held)
            held = [line.strip()]
        elif line[:1].isspace():
            held.append(line.strip())
        elif line:
            cause = 'a CHAT line starts with "@", with "*" or "%" and a code, or with a tab.'
            raise InputError(source.name, cause, number)
    yield " ".join(held)


def _read_header(
    name: str, content: str, speakers: dict[str, dict[str, str]], fields: dict[str, str]
) -> None:
    if name == "participants":
        for who, *words in filter(None, map(str.split, content.split(","))):
            about = {"name": " ".join(words[:-1]).replace("_", " "), "role": "".join(words[-1:])}
            speakers.setdefault(who, {}).update(about)
    elif name == "id" and len(cells := [cell.strip() for cell in content.split("|")]) > 2:
        known = {key: cell for key, cell in zip(_ID, cells, strict=False) if key and cell}
        speakers.setdefault(cells[2], {}).update(known)
        fields.setdefault("source", cells[1])
    elif name == "date":
        fields.setdefault("date", _iso_date(content))
    elif name == "media":
        fields["audio"] = media_name(content.partition(",")[0].strip())
    elif name in ("situation", "activities"):
        fields.setdefault(name, content)


def _iso_date(text: str) -> str:
    try:
        day, month, year = text.upper().split("-")
        return date(int(year), _MONTHS.index(month) + 1, int(day)).isoformat()
    except (ValueError, OverflowError):
        return text


def _turn(who: str, content: str) -> Turn | None:
    times = [int(time) / 1000 for pair in _BULLET.findall(content) for time in pair]
    block = ParagraphBuilder()
    groups: list[int] = []
    overlaps: dict[str, int] = {}
    """Where each open one starts, by its number."""
    scope = 0
    """Where the word or the <group> starts that a code in square brackets is about."""
    for piece in _PIECE.findall(_BULLET.sub(" ", _UNSPOKEN.sub("", content))):
        if piece == "<":
            groups.append(block.position)
        elif piece == ">":
            scope = groups.pop() if groups else scope
        elif piece.startswith("["):
            _add_code(block, piece[1:-1].strip(), scope, who)
        else:
            start = block.position
            if word := _OVERLAP.sub("", piece):
                scope = start
                parts = _PUNCTUATED.fullmatch(word)
                before, bare, after = parts.groups() if parts else ("", word, "")
                block.write(before)
                _add_word(block, bare, who)
                block.write(f"{after} ")
            for opens, number in _OVERLAP.findall(piece):
                if opens:
                    overlaps.setdefault(number, start)
                else:
                    block.mark("overlap", overlaps.pop(number, 0))
    for start in overlaps.values():
        block.mark("overlap", start)
    if not (paragraph := block.take()):
        return None
    return Turn(who, paragraph, min(times, default=None), max(times, default=None))


def _add_code(block: ParagraphBuilder, code: str, scope: int, who: str) -> None:
    if name := _SCOPES.get(code.rstrip("0123456789")):
        block.mark(name, scope)
    elif code.startswith(("=!", "^ ")):
        add_event(block, code[2:], who)
    elif code.startswith(":"):
        block.mark("replaced", scope, {"by": code.lstrip(": ")})
    elif code.startswith(("=", "%")):
        block.point("note", {"desc": code.lstrip("=%? ")})


def _add_word(block: ParagraphBuilder, word: str, who: str) -> None:
    if pause := _PAUSE.fullmatch(word):
        length = pause[2] and int(pause[1] or 0) * 60 + float(f"0{pause[2]}")
        block.point("pause", {"dur": f"{length:g}"} if length else {})
    elif word.startswith(("&=", "&{", "&}")):
        add_event(block, word.partition("=")[2].replace(":", " ").replace("_", " "), who)
    elif word.startswith("&*"):
        block.point("overlap", {"desc": word.rpartition(":")[2]})
    elif word.startswith("&-"):
        start = block.position
        block.write(_NOTATION.sub("", word[2:]))
        block.mark("filler", start)
    elif word.startswith("&"):
        add_fragment(block, _NOTATION.sub("", word.lstrip("&+~")))
    elif word in ("xxx", "yyy", "www"):
        block.point("gap", {"reason": "untranscribed" if word == "www" else "unintelligible"})
    elif word.startswith("+"):
        # Of a terminator such as "+/." only its last sign stays; a linker such as "+<" has none.
        block.write(word[-1] if word[-1] in ".?!" else "")
    elif not re.match(r"0($|\D)", word):
        block.write(_NOTATION.sub("", word).replace("+", "-").replace("_", " "))
