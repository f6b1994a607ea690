"""The body of an annotated TEI text: ``<w>`` and ``<pc>`` are tokens, other elements spans."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

from corpusmith.core.document import Document, Span
from corpusmith.core.written_tokens import main_part
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.key_values import decode_pairs, decode_value
from corpusmith.corpora.readers.tei_header import TeiHeader
from corpusmith.corpora.readers.tei_standoff import STANDOFF, StandoffReader
from corpusmith.corpora.readers.token_assembler import TokenAssembler
from corpusmith.corpora.writers.tei_body import EVENTS, FILLER
from corpusmith.corpora.writers.tei_tokens import TOKEN_ATTRIBUTES
from corpusmith.corpora.xml_events import End, Event, Start, inside, subtree, text_of
from corpusmith.text.conllu import UPOS

TOKENS = frozenset({"w", "pc", "c"})
UNSPOKEN = frozenset({"del", "facsimile", "fs", "fw", "interpGrp", "rdg", "spanGrp", "standOff"})
"""Elements whose content is no part of the running text."""

_NO_SPAN = frozenset({"annotationBlock", "back", "body", "choice", "front", "group", "text"})
_SAME_AS = {"ab": "p", "sp": "u", **{f"div{depth}": "div" for depth in range(8)}}
_DURATION = re.compile(r"PT([0-9.]+)S")
_MORE_COLUMNS = {"norm": "norm", "orig": "orig", "ana": "ana", "c5": "xpos", "hw": "lemma"}


def span_attributes(start: Start, header: TeiHeader) -> dict[str, str]:
    """An element's attributes, with pointers to speakers and times resolved."""
    values = {plain_name(name): value for name, value in start.attributes.items()}
    if "who" in values:
        values["who"] = header.who(values["who"])
    for edge in ("start", "end"):
        if values.get(edge, "").startswith("#"):
            values[edge] = header.times.get(values[edge][1:], "")
    if duration := _DURATION.fullmatch(values.get("dur", "")):
        values["dur"] = duration[1]
    return {name: value for name, value in values.items() if value}


def read_own_tokens(events: Iterator[Event], header: TeiHeader) -> Iterator[Document]:
    """A body that Corpusmith wrote."""
    text = TokenAssembler(header.fields, header.columns)
    standoff = StandoffReader(text)
    opened: list[str | None] = []
    awaited: dict[str, tuple[str, int, dict[str, str]]] = {}
    for event in events:
        if isinstance(event, End):
            if name := opened.pop():
                text.end(name)
        elif isinstance(event, str):
            continue
        elif event.tag in TOKENS:
            for part in text.cut_if_long(within_sentence=True):
                standoff.forget()
                yield part
            standoff.mark(event.attributes.get("id"))
            text.add(_own_token(event, events), glued="join" in event.attributes)
        elif event.tag == "timeline":
            header.read_timeline(subtree(event, events))
        elif event.tag in STANDOFF:
            standoff.read(subtree(event, events))
        elif event.tag in EVENTS or event.tag in ("milestone", "anchor"):
            standoff.mark(event.attributes.get("id"))
            _add_own_point(text, event, subtree(event, events), header, awaited)
        elif event.tag in _NO_SPAN or event.attributes.get("resp") == FILLER:
            opened.append(None)
        else:
            standoff.mark(event.attributes.get("id"))
            name, values = _own_span(event, header)
            opened.append(name)
            text.start(name, values)
    yield from text.finish()


def _own_token(start: Start, events: Iterator[Event]) -> dict[str, str]:
    values = decode_pairs(start.attributes.get("n", ""))
    for column, attribute in TOKEN_ATTRIBUTES.items():
        if attribute in start.attributes:
            values[column] = start.attributes[attribute]
    values["word"] = "".join(event for event in inside(events) if isinstance(event, str))
    return values


def _own_span(start: Start, header: TeiHeader) -> tuple[str, dict[str, str]]:
    values = span_attributes(start, header)
    name = _SAME_AS.get(start.tag, start.tag)
    if name in ("seg", "milestone"):
        name = decode_value(values.pop("type" if name == "seg" else "unit", name))
    if "subtype" in values:
        values["type"] = values.pop("subtype")
    for pointer in ("id", "spanTo"):
        values.pop(pointer, None)
    rest = decode_pairs(values.pop("n", ""))
    speaker = header.speakers.get(values.get("who", ""), {}) if start.tag == "u" else {}
    return name, {**values, **speaker, **rest}


def _add_own_point(
    text: TokenAssembler,
    start: Start,
    element: Element,
    header: TeiHeader,
    awaited: dict[str, tuple[str, int, dict[str, str]]],
) -> None:
    if start.tag == "anchor":
        if found := awaited.pop(f"#{element.get('id')}", None):
            text.spans.add(found[0], Span(min(found[1], text.length), text.length, found[2]))
        return
    name, values = _own_span(start, header)
    if description := element.findtext("desc"):
        values["desc"] = description
    if target := element.get("spanTo"):
        awaited[target] = name, text.length, values
    else:
        text.spans.add(name, Span(text.length, text.length, values))


class TokenReader:
    """Reads an annotated body that Corpusmith did not write.

    ``sample``, the body's first events, shows how it records the spaces between tokens.
    """

    def __init__(self, header: TeiHeader, sample: Sequence[Event]) -> None:
        self.header = header
        self.text = TokenAssembler(header.fields)
        self.opened: list[tuple[str | None, dict[str, str]]] = []
        self.numbers: dict[str, int] = {}
        """The position of each token of the sentence, by its xml:id."""
        self.sentence_start = 0
        self.spaced = True
        self.spacing = _spacing(sample)
        self.loose: list[str] = []

    def read(self, events: Iterator[Event]) -> Iterator[Document]:
        for event in events:
            if isinstance(event, str):
                self.loose.append(event)
                continue
            self._add_loose_text()
            if isinstance(event, End):
                if name := self.opened.pop()[0]:
                    self.text.end(name)
            else:
                if event.tag in ("s", "p", "u", "w"):
                    yield from self.text.cut_if_long(within_sentence=event.tag == "w")
                self._start(event, events)
        self._add_loose_text()
        yield from self.text.finish()

    def _start(self, start: Start, events: Iterator[Event]) -> None:
        tag = start.tag
        if tag in TOKENS:
            self._token(subtree(start, events))
        elif tag == "timeline":
            self.header.read_timeline(subtree(start, events))
        elif tag == "linkGrp":
            self._dependencies(subtree(start, events))
        elif tag in UNSPOKEN or (tag in ("sic", "abbr", "reg") and self._within("choice")):
            subtree(start, events)
        elif tag in EVENTS or tag in ("note", "head", "speaker", "stage"):
            self._aside(start, list(inside(events)))
        else:
            self._open(start)

    def _within(self, tag: str) -> bool:
        return bool(self.opened) and self.opened[-1][1].get("") == tag

    def _open(self, start: Start) -> None:
        values = span_attributes(start, self.header)
        name = _SAME_AS.get(start.tag, plain_name(start.tag))
        if name == "seg" and self._within("u") and "type" not in values:
            name = "p"
        elif name == "u" and self._within("annotationBlock"):
            block = self.opened[-1][1]
            values = {**{k: block[k] for k in ("who", "start", "end") if k in block}, **values}
        if name in ("s", "p", "u"):
            self.numbers, self.sentence_start, self.spaced = {}, self.text.length, True
        is_span = start.tag not in _NO_SPAN and name != "g"
        self.opened.append((name if is_span else None, {"": start.tag, **values}))
        if is_span:
            self.text.start(name, values)

    def _aside(self, start: Start, content: list[Event]) -> None:
        """A note or an event. Unless it has tokens, its words become an attribute."""
        if any(isinstance(event, Start) and event.tag in TOKENS for event in content):
            self._open(start)
            events = iter([*content, End(start.tag)])
            for event in events:
                if isinstance(event, Start):
                    self._start(event, events)
                elif isinstance(event, End) and (name := self.opened.pop()[0]):
                    self.text.end(name)
            return
        values = span_attributes(start, self.header)
        if words := "".join(event for event in content if isinstance(event, str)).split():
            values["desc"] = " ".join(words)
        self.text.spans.add(start.tag, Span(self.text.length, self.text.length, values))

    def _add_loose_text(self) -> None:
        text = "".join(self.loose)
        self.loose.clear()
        if self.spacing == "between" and text[:1].isspace():
            self.spaced = True
        for word in text.split():
            self._add({"word": word})
            self.spaced = True
        if text.strip():
            self.spaced = text[-1].isspace()

    def _token(self, element: Element) -> None:
        raw = "".join(element.itertext())
        parts = element.findall("w")
        word = "".join(raw.split()) if len(element) else text_of(element)
        if not word:
            self.spaced = self.spaced or element.tag == "c"
            return
        join = element.get("join", "")
        if join in ("left", "both"):
            self.text.glue()
        for named in (element, *parts):
            self.numbers[named.get("id", "")] = self.text.length
        of_parts = list(map(_annotation, parts)) or [{}]
        annotation = of_parts[main_part([each.get("upos", "") for each in of_parts])]
        self._add({**annotation, **_annotation(element), "word": word})
        if join in ("right", "both"):
            self.text.glue()
        self.spaced = not len(element) and raw[-1].isspace()

    def _add(self, values: dict[str, str]) -> None:
        if self.spacing and not self.spaced:
            self.text.glue()
        self.text.add(values)

    def _dependencies(self, group: Element) -> None:
        if group.get("targFunc") != "head argument":
            return
        for link in group.iter("link"):
            head, _, dependant = link.get("target", "").replace("#", "").partition(" ")
            position = self.numbers.get(dependant.strip())
            governor = self.numbers.get(head, self.sentence_start - 1)
            if position is not None and position != governor and position < self.text.length:
                relation = link.get("ana", "").partition(":")[2].replace("_", ":")
                self.text.set(position, "head", str(governor - self.sentence_start + 1))
                self.text.set(position, "deprel", relation or "dep")


def _spacing(sample: Sequence[Event]) -> str:
    """Where spaces are recorded: in ``c`` elements, ``between`` tokens, or neither."""
    starts = [event for event in sample if isinstance(event, Start)]
    if any("join" in start.attributes for start in starts):
        return ""
    for event, following in pairwise(sample):
        is_c = isinstance(event, Start) and event.tag == "c"
        if is_c and isinstance(following, str) and following.isspace():
            return "c"
    texts = [event for event in sample if isinstance(event, str)]
    gaps = sum(text[-1:].isspace() for text in texts)
    return "between" if gaps > sum(start.tag == "w" for start in starts) / 2 else ""


def _annotation(element: Element) -> dict[str, str]:
    given = element.attrib
    values = {column: given[name] for name, column in _MORE_COLUMNS.items() if name in given}
    if "lemma" in given:
        values["lemma"] = given["lemma"]
    if tag := given.get("pos") or given.get("type"):
        values["upos" if tag in UPOS else "pos" if "xpos" in values else "xpos"] = tag
    features = []
    for item in given.get("msd", "").split("|"):
        name, _, value = item.partition("=")
        if name.lower() in ("upostag", "xpostag"):
            values[name.lower().removesuffix("tag")] = value
        elif item:
            features.append(item)
    if features:
        values["feats" if "=" in features[0] else "msd"] = "|".join(features)
    return values
