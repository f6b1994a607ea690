"""XML as a stream of events. Nothing is fetched, and libxml2 refuses entities that blow up."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from html.entities import html5
from itertools import chain
from typing import NamedTuple, TextIO
from xml.etree.ElementTree import Element, TreeBuilder

from lxml import etree

from corpusmith.core.errors import InputError
from corpusmith.corpora.attribute_names import one_line
from corpusmith.corpora.source import Source
from corpusmith.text.decoding import open_text
from corpusmith.text.xml import event_parser

_BLOCK = 1 << 16
_DEEPEST = 250
_OUTSIDE_DTD = re.compile(r"<!DOCTYPE\s+\S+\s+(SYSTEM|PUBLIC)\b")


class Start(NamedTuple):
    """The start of an element. Names have no namespace: ``xml:id`` is ``id``."""

    tag: str
    attributes: dict[str, str]


class End(NamedTuple):
    """The end of the element that started last. An ``Event`` that is a string is text."""

    tag: str


Event = Start | End | str


def read_events(source: Source) -> Iterator[Event]:
    with open_text(source.path, source.options.encoding) as file:
        yield from parse_events(map(str.encode, _with_letters(file)), source.name)


def _with_letters(file: TextIO) -> Iterator[str]:
    """Blocks of a file. If it leaves ``&eacute;`` and the like to a DTD, they are resolved here."""
    blocks = iter(lambda: file.read(_BLOCK) + file.readline(_BLOCK), "")
    first = next(blocks, "")
    if not _OUTSIDE_DTD.search(first):
        return chain([first], blocks)
    own = {"amp", "lt", "gt", "quot", "apos", *re.findall(r"<!ENTITY\s+(\w+)", first)}

    def resolve(entity: re.Match[str]) -> str:
        letters = None if entity[1] in own else html5.get(f"{entity[1]};")
        return "".join(f"&#{ord(letter)};" for letter in letters) if letters else entity[0]

    return (re.sub(r"&(\w+);", resolve, block) for block in chain([first], blocks))


def parse_events(
    blocks: Iterable[bytes], name: str, encoding: str | None = "utf-8"
) -> Iterator[Event]:
    """With no encoding, the document's own declaration counts."""
    collector = _Collector(name)
    parser = event_parser(collector, encoding)
    try:
        for number, block in enumerate(blocks):
            parser.feed(block if number else block.lstrip())
            yield from collector.take()
        parser.close()
        if faults := [entry for entry in parser.feed_error_log if "ENTITY" in entry.type_name]:
            raise InputError(name, explain(faults[0].message), faults[0].line)
    except etree.XMLSyntaxError as error:
        yield from collector.take()
        raise InputError(name, explain(error.msg), error.lineno or "") from None
    yield from collector.take()


def explain(message: str) -> str:
    """A message of libxml2 as the cause of an InputError."""
    cause = re.sub(r", line \d+, column \d+$", "", message.strip()).strip().rstrip(".")
    if re.match(r"Entity '.*' not defined", cause):
        return f"{cause}. Entities in other files are never read; write out what it stands for."
    return f"is not well-formed XML: {cause}."


class _Collector:
    def __init__(self, name: str) -> None:
        self._name = name
        self._events: list[Event] = []
        self._depth = 0

    def take(self) -> list[Event]:
        events, self._events = self._events, []
        return events

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise InputError(self._name, f"has elements more than {_DEEPEST} deep.")
        local = {_local(name): value for name, value in attributes.items()}
        self._events.append(Start(_local(tag), local))

    def end(self, tag: str) -> None:
        self._depth -= 1
        self._events.append(End(_local(tag)))

    def data(self, text: str) -> None:
        self._events.append(text)

    def close(self) -> None:
        pass


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2]


def inside(events: Iterator[Event]) -> Iterator[Event]:
    """The events up to the end of the element that has just started. That end is used up."""
    depth = 1
    for event in events:
        if not isinstance(event, str):
            depth += 1 if isinstance(event, Start) else -1
            if not depth:
                return
        yield event


def subtree(start: Start, events: Iterator[Event]) -> Element:
    """The element that has just started, whole."""
    builder = TreeBuilder()
    builder.start(*start)
    for event in inside(events):
        if isinstance(event, str):
            builder.data(event)
        elif isinstance(event, Start):
            builder.start(*event)
        else:
            builder.end(event.tag)
    return builder.end(start.tag)


def root_of(events: Iterator[Event]) -> Element:
    """A whole document, for formats whose files are small."""
    root = subtree(next(event for event in events if isinstance(event, Start)), events)
    # Reading on to the end raises the error, if anything follows the root.
    for _ in events:
        pass
    return root


def text_of(element: Element | None) -> str:
    return "" if element is None else one_line("".join(element.itertext()))


def first_text(element: Element, *paths: str) -> str:
    """The text of the first element at any of the paths that has some."""
    texts = (text_of(found) for path in paths for found in element.iterfind(path))
    return next(filter(None, texts), "")
