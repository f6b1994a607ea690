"""TEI P5 and P4, plain or annotated, a text at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from corpusmith.core.document import Document, Incoming
from corpusmith.corpora.readers.tei_header import TeiHeader, read_header
from corpusmith.corpora.readers.tei_tokens import TOKENS, TokenReader, read_own_tokens
from corpusmith.corpora.readers.token_assembler import in_parts
from corpusmith.corpora.readers.xml_prose import ProseReader
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.xml_events import End, Event, Start, inside, read_events, subtree

_SAMPLE_TEXTS = 2000
_SAMPLE_EVENTS = 500_000


def read_tei(source: Source) -> Iterator[Incoming]:
    keys = TextKeys(source)
    events = read_events(source)
    header, name = TeiHeader(), ""
    persons: dict[str, dict[str, str]] = {}
    for event in events:
        if not isinstance(event, Start):
            continue
        if event.tag.lower() in ("tei", "tei.2"):
            name = event.attributes.get("id", "")
            header = TeiHeader({"id": name} if name else {})
        elif event.tag == "teiHeader":
            header = read_header(subtree(event, events), name, source.name)
            if not header.columns:
                # The header of a teiCorpus may list the speakers of all its texts.
                persons.update(header.speakers)
        elif event.tag == "include":
            source.note("other files that it includes are not read. Add their folder.")
        elif event.tag == "text":
            for document in _documents(inside(events), header):
                yield with_speakers(keys, document, {} if header.columns else persons)


def with_speakers(
    keys: TextKeys, document: Document, persons: dict[str, dict[str, str]]
) -> Incoming:
    """A text that has turns is a transcript, and brings along those who speak in it."""
    regions = (region for paragraph in document.paragraphs for region in paragraph.within)
    turns = [region.attributes for region in regions if region.name == "u"]
    is_spoken = len(turns) > sum(not paragraph.kind for paragraph in document.paragraphs) / 2
    turns += [span.attributes for span in document.spans.get("u", ())]
    speakers = {who: persons[who] for turn in turns if (who := turn.get("who")) in persons}
    return replace(keys.incoming(document, is_spoken), speakers=speakers)


def _documents(events: Iterator[Event], header: TeiHeader) -> Iterator[Document]:
    if header.columns:
        return read_own_tokens(events, header)
    sample = _sample(events)
    events = chain(sample, events)
    if _is_tokenised(sample):
        return TokenReader(header, sample).read(events)
    return in_parts(header.fields, ProseReader(header).read(events))


def _sample(events: Iterator[Event]) -> list[Event]:
    """Enough of the start to judge by, even after a long timeline."""
    sample, texts = [], 0
    for event in islice(events, _SAMPLE_EVENTS):
        sample.append(event)
        texts += isinstance(event, str) and not event.isspace()
        if texts == _SAMPLE_TEXTS:
            break
    return sample


def _is_tokenised(sample: Sequence[Event]) -> bool:
    """Whether most words outside notes are tokens. Prose may mark a word here and there."""
    tokens = loose = 0
    opened: list[str] = []
    for event in sample:
        if isinstance(event, Start):
            opened.append(event.tag)
            tokens += event.tag == "w"
        elif isinstance(event, End):
            opened.pop()
        elif TOKENS.isdisjoint(opened) and {"note", "desc", "head", "front"}.isdisjoint(opened):
            loose += len(event.split())
    return tokens > loose
