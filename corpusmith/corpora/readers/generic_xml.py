"""Prose in markup of no known schema: ``<doc>`` lines around paragraphs, feeds, any other XML."""

import html
import re
from collections.abc import Iterator
from itertools import groupby

from lxml import etree

from corpusmith.core.document import Document, Incoming, Paragraph, Region
from corpusmith.core.errors import InputError
from corpusmith.corpora.attribute_names import one_line
from corpusmith.corpora.foreign_markup import is_base64
from corpusmith.corpora.readers.stored_files import whole_file
from corpusmith.corpora.readers.tei import with_speakers
from corpusmith.corpora.readers.token_assembler import in_parts
from corpusmith.corpora.readers.vertical_tags import TagKind, parse_tag
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.xml_events import explain
from corpusmith.text.decoding import decode, read_lines
from corpusmith.text.xml import parse_xml

_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
_BLOCK_TAG = re.compile(r"</?(?:p|div|br|li|h[1-6]|tr|td|blockquote|head)\b[^<>]*>", re.IGNORECASE)
_LONGEST_VALUE = 200
_TURNS = ("u", "speaker_turn")
# Only in ASCII, since a paragraph of Chinese or Thai may have a number and no space.
_VALUE = re.compile(
    r"(?=[^\d/:@]*[\d/:@])[!-~]+|\w+://\S+|\w{3}, \d\d? \w{3} \d{4} [\d:]+ \S+", re.ASCII
)


def read_prevertical(source: Source) -> Iterator[Incoming]:
    """What wiki extractors and web corpus tools write before text is tokenised."""
    keys = TextKeys(source)
    for (_, fields), found in groupby(_lines(source), key=lambda line: line[:2]):
        for document in in_parts(fields, (paragraph for *_, paragraph in found)):
            yield with_speakers(keys, document, {})


def _lines(source: Source) -> Iterator[tuple[int, dict[str, str], Paragraph]]:
    """Each paragraph, after the number and the fields of its text."""
    text, fields = 0, dict[str, str]()
    turn: tuple[Region, ...] = ()
    for number, line in enumerate(read_lines(source.path, source.options.encoding)):
        bare = line.strip()
        is_one_tag = bare.startswith("<") and "</" not in bare[1:]
        tag = parse_tag(bare[1:]) if is_one_tag else None
        if tag is None:
            yield from ((text, fields, Paragraph(block, "", turn)) for block in _blocks(line))
        elif tag.name in ("doc", "text") and (tag.attributes or tag.name == "doc"):
            text, fields = number, tag.attributes
        elif tag.name in _TURNS:
            values = {"who" if key == "code" else key: v for key, v in tag.attributes.items()}
            turn = (Region("u", number, values),) if tag.kind is TagKind.START else ()


def _blocks(text: str) -> list[str]:
    blocks = (one_line(html.unescape(_TAG.sub("", block))) for block in _BLOCK_TAG.split(text))
    return [block for block in blocks if block]


def read_xml(source: Source) -> Iterator[Incoming]:
    """Each element that has text of its own is a paragraph. Feeds are seldom well-formed."""
    data = decode(whole_file(source), source.options.encoding).strip().encode()
    try:
        root = parse_xml(data, encoding="utf-8", remove_comments=True)
    except etree.XMLSyntaxError as error:
        root = _recovered(data, InputError(source.name, explain(error.msg), error.lineno or ""))
        source.note(f"this XML is faulty from line {error.lineno}, so text may be missing.")
    source.note("this XML is of no known kind; its text is read, and its markup is not.")
    blocks = list(_texts(root))
    if values := [block for block in blocks if not _is_prose(block)]:
        source.note(
            f"{len(values):,} of its elements are left out as numbers, dates, addresses or codes, "
            f'such as "{values[0][:40]}".'
        )
    documents: Iterator[Document] = in_parts({}, map(_paragraph, blocks))
    yield from TextKeys(source).all(documents)


def _paragraph(block: str) -> Paragraph:
    """Of a long value, such as an encoded picture, only the start is stored."""
    if _is_prose(block):
        return Paragraph(block)
    return Paragraph(block[:_LONGEST_VALUE] + "…" * (len(block) > _LONGEST_VALUE), "value")


def _recovered(data: bytes, fault: InputError) -> etree._Element:
    """What can be read of faulty XML. If that has no text, the fault is raised."""
    try:
        root = parse_xml(data, encoding="utf-8", recover=True, remove_comments=True)
    except etree.XMLSyntaxError:
        raise fault from None
    if root is None or not any(map(_is_prose, _texts(root))):
        raise fault from None
    return root


def _is_prose(block: str) -> bool:
    return not (_VALUE.fullmatch(block) or is_base64(block.partition(" ")[0]))


def _texts(element: etree._Element) -> Iterator[str]:
    if (element.text or "").strip() or any((child.tail or "").strip() for child in element):
        yield from _blocks("".join(map(str, element.itertext())))
    else:
        for child in element.iterchildren(etree.Element):
            yield from _texts(child)
