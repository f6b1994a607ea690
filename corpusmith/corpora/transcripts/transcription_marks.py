"""The marks that transcribers commonly type among the words, whatever program they use."""

import re
import unicodedata

from corpusmith.corpora.paragraph_builder import ParagraphBuilder

_PIECE = re.compile(
    r"""(?P<pause>\((?:\.{1,3}|-{1,3}|(?P<seconds>\d{0,3}[.,]\d+))\)|(?<!\S)\+{1,3}(?!\S))
    |(?P<event>\{[^{}]*\}|\(\([^()]*\)\)|\[[^\s\[\]]+\]|<[^\W\d]+>)
    |(?P<opens>[<⌈⌊])|(?P<closes>[>⌉⌋])
    |(?P<word>[^\s{<>⌈⌉⌊⌋(\[]+)|(?P<other>\s+|.)""",
    re.VERBOSE,
)
_FRAGMENT = re.compile(r"\w\S*[^\W_][-~]|[^\W\d_][-~]")
_UNINTELLIGIBLE = re.compile(r"[xX]{3,}|\*{3,}")
_LENGTHENING = re.compile(r"(?<=[^\W\d_]):{2,}|^:{2,}$")
# The descriptions that Transcriber and CLAN offer for sounds of the voice.
_VOCAL = re.compile(
    r"(?:[einr]|sif|tx|bb|bg|ch|shh)$|laugh|rire|cough|toux|breath|sigh|soupir|sneez|sniff|cr[yi]"
    r"|yawn|groan|gasp|whistl|throat|inhal|exhal|sing|hum|yell|squeal|whine|grunt|babbl",
    re.IGNORECASE,
)


def event_name(description: str) -> str:
    return "vocal" if _VOCAL.match(description.strip()) else "incident"


def add_event(block: ParagraphBuilder, description: str, who: str) -> None:
    values = {"desc": " ".join(description.split()), "who": who}
    block.point(event_name(description), {key: value for key, value in values.items() if value})


def add_fragment(block: ParagraphBuilder, word: str) -> None:
    start = block.position
    block.write(word)
    block.mark("fragment", start)


def write_speech(block: ParagraphBuilder, text: str, who: str) -> None:
    """Write the words of an utterance, and turn what else it has into marks."""
    opened: int | None = None
    settled = block.position
    for piece in _PIECE.finditer(unicodedata.normalize("NFC", text)):
        if piece["word"]:
            _write_word(block, piece["word"])
        elif piece["other"]:
            block.write(piece["other"])
        else:
            block.write(" ")
        if piece["pause"]:
            length = piece["seconds"]
            block.point("pause", {"dur": str(float(length.replace(",", ".")))} if length else {})
        elif piece["event"]:
            add_event(block, piece["event"].strip("{}()[]<>"), who)
        elif piece["opens"]:
            if opened is not None:
                block.point("overlap", {}, opened)
            opened = block.position
        elif piece["closes"]:
            block.mark("overlap", settled if opened is None else opened)
            opened, settled = None, block.position
    if opened is not None:
        # The other speaker's line shows where this overlap ends.
        block.point("overlap", {}, opened)


def _write_word(block: ParagraphBuilder, word: str) -> None:
    start = block.position
    plain = _LENGTHENING.sub("", word)
    if _UNINTELLIGIBLE.fullmatch(plain):
        block.point("gap", {"reason": "unintelligible"})
    elif _FRAGMENT.fullmatch(plain):
        add_fragment(block, plain)
    else:
        block.write(plain)
    if plain != word:
        block.mark("lengthening", start)
