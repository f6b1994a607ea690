"""XCES alignments, as OPUS has them: links between the sentences of files that lie beside them.

Each sentence becomes a paragraph of the segment that its link makes. Sentences keep the order of
their own file, and one that no link names is a segment without a counterpart.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path, PurePosixPath
from xml.etree.ElementTree import Element

from corpusmith.core.document import Document, Incoming, Paragraph
from corpusmith.core.errors import InputError
from corpusmith.core.plural import counted
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.translations.units import known_code, parallel_text, segment
from corpusmith.corpora.xml_events import Event, Start, inside, read_events, subtree, text_of
from corpusmith.text.decoding import open_binary

_ENDS = ("fromDoc", "toDoc")
_NAME = re.compile(r"\.(xml|ces|xces|algn)(\.(gz|bz2|xz))?$", re.IGNORECASE)


def read_ces_align(source: Source) -> Iterator[Incoming]:
    keys, neighbours = TextKeys(source), _neighbours(source)
    repeated: Counter[str] = Counter()
    for names, links in _groups(source):
        codes = _languages(source, names)
        targets = [_targets(source, link) for link in links]
        sides, unused = {}, count(len(targets) + 1)
        for end, (code, name) in enumerate(zip(codes, names, strict=True)):
            numbers = {each: n for n, link in enumerate(targets, 1) for each in link[end]}
            sides[code] = _paragraphs(source, name, numbers, unused)
        stem = replace(source, name=names[0]).stem.removesuffix(f".{codes[0]}")
        text = parallel_text(source, keys, sides, {"id": stem})
        assert isinstance(text.content, Document)
        own = names[text.content.paragraphs != sides[codes[0]]]
        for neighbour, files in neighbours.items():
            if _file(source, own) in files:
                repeated[neighbour] += len(text.content.paragraphs)
        yield text
    for neighbour, sentences in repeated.items():
        source.note(
            f"{neighbour} aligns the same originals: {counted(sentences, 'sentence')}. Each "
            "alignment file makes texts of its own, so a corpus with both counts these twice. "
            "For true counts, add only one of the two files."
        )


def _neighbours(source: Source) -> dict[str, set[Path]]:
    """The files of each alignment beside this one that is named after other languages."""
    found = {}
    with suppress(OSError):
        for path in sorted(source.path.parent.glob("*-*")):
            other = replace(source, path=path, name=path.name)
            pair = other.stem.split("-")[:2]
            if pair != source.stem.split("-")[:2] and all(map(known_code, pair)):
                found[path.name] = linked_files(other)
    return found


def linked_files(source: Source) -> set[Path]:
    """The files that are read through this one, if it is an alignment."""
    found = set()
    # Whatever is wrong with the file is told when it is read.
    with suppress(Exception):
        if _NAME.search(source.path.name) and source.path.is_file():
            with open_binary(source.path) as file:
                if b"<cesAlign" not in file.read(2048):
                    return set()
            found = {_file(source, name) for names, _ in _groups(source) for name in names}
    return found


def _groups(source: Source) -> Iterator[tuple[list[str], Iterator[Start]]]:
    """The two files of each group of links, and those links."""
    events = read_events(source)
    root: dict[str, str] = {}
    for event in events:
        if isinstance(event, Start) and event.tag == "cesAlign":
            root = event.attributes
        elif isinstance(event, Start) and event.tag == "linkGrp":
            names = [event.attributes.get(end) or root.get(end, "") for end in _ENDS]
            if not all(names):
                raise InputError(source.name, "a <linkGrp> does not name its fromDoc and toDoc.")
            yield names, _links(inside(events))


def _links(events: Iterator[Event]) -> Iterator[Start]:
    return (event for event in events if isinstance(event, Start) and event.tag == "link")


def _targets(source: Source, link: Start) -> list[list[str]]:
    written = link.attributes.get("xtargets", "")
    if written.count(";") != 1:
        raise InputError(
            source.name, f'xtargets="{written}" must have two sides, as in "s1;s1 s2".'
        )
    return [side.split() for side in written.split(";")]


def _languages(source: Source, names: list[str]) -> list[str]:
    """By the files' folders, as in en/a.xml, or else by a name such as en-fr.xml."""
    folders = [PurePosixPath(name).parent.parts[:1] for name in names]
    for written in ([part for own in folders for part in own], source.stem.split("-")[:2]):
        codes = [known_code(each) for each in written]
        if len(set(codes)) == 2 and all(codes):
            return codes
    raise InputError(
        source.name, "does not tell its languages. Name it after them, as in en-fr.xml."
    )


def _file(source: Source, name: str) -> Path:
    """A file never makes Corpusmith read one outside its own folder."""
    folder = source.path.parent.resolve()
    bare = name.removesuffix(".gz")
    for path in ((folder / each).resolve() for each in (name, bare, f"{bare}.gz")):
        if path.is_relative_to(folder) and path.is_file():
            return path
    raise InputError(
        source.name,
        f'it aligns "{name}", which is not in its folder. Unpack the texts and the alignment into '
        "one folder, and add that.",
    )


def _paragraphs(
    source: Source, name: str, numbers: Mapping[str, int], unused: Iterator[int]
) -> list[Paragraph]:
    """Sentences that no link names get their numbers from ``unused``."""
    paragraphs, missing = [], set(numbers)
    try:
        events = read_events(replace(source, path=_file(source, name), name=name))
        for event in events:
            if isinstance(event, Start) and event.tag == "s":
                own = event.attributes.get("id", "")
                missing.discard(own)
                number = numbers.get(own) or next(unused)
                if text := _sentence(subtree(event, events)):
                    paragraphs.append(segment(number, text))
    except InputError as error:
        raise InputError(source.name, str(error).removeprefix(f"{source.name}: ")) from None
    if missing:
        raise InputError(
            source.name, f'it links "{min(missing)}", and {name} has no such sentence.'
        )
    return paragraphs


def _sentence(sentence: Element) -> str:
    return " ".join(map(text_of, sentence.iter("w"))) or text_of(sentence)
