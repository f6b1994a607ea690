"""What stands in a line but is no part of its sentence: footnote marks, credits and hidden text."""

import re
from collections.abc import Iterator
from functools import lru_cache

from corpusmith.cleaning.extraction.blocks import BLOCK_TAGS, Element
from corpusmith.cleaning.extraction.element_names import is_hidden, names_of
from corpusmith.cleaning.extraction.plain_text import ends_sentence
from corpusmith.core.document import Drop
from corpusmith.core.reasons import CAPTION, FOOTNOTE_MARK, HIDDEN

_CAPTION = re.compile(r"(?<![a-z])(?:caption|credits?)(?![a-z])")
_HINT = re.compile(
    r"screen.reader|sr.only|visually.?hidden|(?:tooltip|popover|rollover)\S*(?:text|content|block)"
)
_CANDIDATE = re.compile(r"caption|credit|reader|only|hidden|tooltip|popover|rollover", re.I)
_NUMBERS = re.compile(r"\d{1,3}(?: ?[,–-] ?\d{1,3})*\)?|[*†‡]{1,3}")
_BRACKETED = re.compile(r"\[[^\[\]]{1,25}\]|\(\d{1,3}\)")
_AFTER_WORD = re.compile(r"[^\W\d_]{4}$|[^\x00-\u08ff]$")
_AFTER_CLAUSE = re.compile(r"""\D[.,;:!?…"”»’。،؟।]$""")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def remove_asides(tree: Element) -> Iterator[Drop]:
    """Remove hidden spans, and credits and hints that stand between sentences, never in one."""
    for span in list(tree.iter("span")):
        if span.get("style") and is_hidden(span):
            yield from _remove(span, HIDDEN)
        elif _is_candidate(span.get("class", "")):
            names = names_of(span)
            reason = CAPTION if _CAPTION.search(names) else HIDDEN if _HINT.search(names) else ""
            if reason and (not _is_in_sentence(span) or _is_card(span)):
                yield from _remove(span, reason)
            else:
                # Or trafilatura would cut it, and its block would not be recognised.
                del span.attrib["class"]


def keep_buttons_in_sentences(tree: Element) -> None:
    """A word that opens a gloss or plays a recording is a button, and still a word."""
    for button in tree.xpath("//p//button"):
        before, after = (_beside(button, is_before).strip() for is_before in (True, False))
        if before and after and not ends_sentence(before) and _text(button).strip("0123456789[]"):
            button.tag = "span"
            button.attrib.clear()


def remove_footnote_marks(tree: Element) -> Iterator[Drop]:
    """Remove the marks of notes. Other raised digits, as in m² or tones, become superscripts."""
    for link in tree.xpath("//a[starts-with(@href, '#')][not(ancestor::sup)]"):
        text = _text(link)
        is_raised = link.find("sup") is not None and _NUMBERS.fullmatch(text)
        if is_raised or (_BRACKETED.fullmatch(text) and text[1:-1].isdecimal()):
            yield from _remove(link, FOOTNOTE_MARK)
    raised = [(sup, _text(sup)) for sup in tree.iter("sup")]
    numbers = [int(text) for _, text in raised if text.isdecimal() and len(text) < 4]
    # Notes are numbered in order, while powers and tones recur.
    are_counted = numbers == sorted(set(numbers))
    for sup, text in raised:
        if _BRACKETED.fullmatch(text):
            yield from _remove(sup, FOOTNOTE_MARK)
        elif _NUMBERS.fullmatch(text):
            before = _beside(sup, is_before=True)
            ends_word = are_counted and not (sup.tail or " ")[0].isalpha()
            is_mark = _AFTER_CLAUSE.search(before) or (ends_word and _AFTER_WORD.search(before))
            if is_mark or sup.find(".//a") is not None:
                yield from _remove(sup, FOOTNOTE_MARK)
            else:
                tail = sup.tail
                sup.clear()
                is_joined = before[-1:].strip()
                sup.text, sup.tail = text.translate(_RAISED) if is_joined else f"{text} ", tail


@lru_cache(4096)
def _is_candidate(classes: str) -> bool:
    return bool(_CANDIDATE.search(classes))


def _is_card(span: Element) -> bool:
    """A box of links that opens over a word, and would fuse with it."""
    return len(span.findall(".//a")) > 1 and _beside(span, is_before=True)[-1:].isalpha()


def _is_in_sentence(span: Element) -> bool:
    before, after = _beside(span, is_before=True).strip(), _beside(span, is_before=False).strip()
    if before and not ends_sentence(before):
        return True
    return bool(after) and not ends_sentence(_text(span))


def _beside(element: Element, is_before: bool) -> str:
    """The nearest text on one side of an element, within its line."""
    space = ""
    while element.tag not in BLOCK_TAGS and (parent := element.getparent()) is not None:
        pieces = [] if is_before else [element.tail]
        for sibling in element.itersiblings(preceding=is_before):
            pieces += [sibling.tail] if is_before else []
            if sibling.tag in BLOCK_TAGS or sibling.tag == "br":
                return next((piece for piece in pieces if piece and piece.strip()), "")
            pieces += ["".join(sibling.itertext()), None if is_before else sibling.tail]
            if any(piece and piece.strip() for piece in pieces):
                break
        for piece in filter(None, [*pieces, parent.text if is_before else None]):
            if piece.strip():
                return str(piece + space)
            space = " "
        element = parent
    return ""


def _remove(element: Element, reason: str) -> Iterator[Drop]:
    if text := _text(element):
        yield Drop(reason, paragraph=text)
    # Emptied, so that what is nested in it is not reported again.
    for inner in list(element.iter()):
        inner.text = None
        if inner is not element:
            inner.tail = None
    element.drop_tree()


def _text(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())
