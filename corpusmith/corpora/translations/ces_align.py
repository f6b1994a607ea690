"""XCES alignments, as OPUS has them: links between the sentences of files that lie beside them.

The text is the file in the corpus language, with a segment for each sentence. So it is the same
text whichever alignments name it. A sentence of the translation takes the numbers of those that it
is linked to. Both keep their own order, and a sentence that no link names has no counterpart.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, groupby
from operator import itemgetter
from pathlib import Path, PurePosixPath
from xml.etree.ElementTree import Element

from corpusmith.core.document import Drop, Incoming, Paragraph
from corpusmith.core.errors import InputError
from corpusmith.core.reasons import NOT_TEXT
from corpusmith.corpora.source import Source, TextKeys, file_key
from corpusmith.corpora.translations.units import known_code, own_language, parallel_text, segment
from corpusmith.corpora.xml_events import Event, Start, inside, read_events, subtree, text_of
from corpusmith.text.decoding import open_binary

_ENDS = ("fromDoc", "toDoc")
_NAME = re.compile(r"\.(xml|ces|xces|algn)(\.(gz|bz2|xz))?$", re.IGNORECASE)


def read_ces_align(source: Source) -> Iterator[Incoming]:
    keys = TextKeys(source)
    seen: Counter[str] = Counter()
    for names, groups in groupby(_groups(source), itemgetter(0)):
        codes = _languages(source, names)
        own = codes.index(own_language(source, codes))
        targets = [_targets(source, link) for _, links in groups for link in links]
        sides = dict(zip(codes, _sides(source, names, targets, own), strict=True))
        stem = replace(source, name=names[own]).stem.removesuffix(f".{codes[own]}")
        text, file = parallel_text(source, keys, sides, {"id": stem}), _file(source, names[own])
        seen[key := file_key(file)] += 1
        if seen[key] == 1:
            yield replace(text, key=key, file=key)
        else:
            source.note("it aligns a text more than once, and each time makes a copy of it.")
            yield text
    yield source.whole(Drop(NOT_TEXT, "It aligns other files."))


def _sides(
    source: Source, names: Sequence[str], targets: Sequence[list[list[str]]], own: int
) -> list[list[Paragraph]]:
    """The segments of both files, of which the one at ``own`` is the text."""
    ours, theirs = (
        _sentences(source, names[end], {each for link in targets for each in link[end]})
        for end in (own, 1 - own)
    )
    numbers = {name: str(number) for number, (name, _) in enumerate(ours, 1)}
    covered = {
        name: " ".join(numbers[each] for each in link[own])
        for link in targets
        for name in link[1 - own]
    }
    unused = count(len(ours) + 1)
    sides = [
        [segment(number, text) for number, (_, text) in enumerate(ours, 1) if text],
        [segment(covered.get(name) or next(unused), text) for name, text in theirs if text],
    ]
    return sides[::-1] if own else sides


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


def _sentences(source: Source, name: str, linked: Collection[str]) -> list[tuple[str, str]]:
    """The id and the words of each sentence in a file."""
    try:
        events = read_events(replace(source, path=_file(source, name), name=name))
        sentences = [
            (event.attributes.get("id", ""), _sentence(subtree(event, events)))
            for event in events
            if isinstance(event, Start) and event.tag == "s"
        ]
    except InputError as error:
        raise InputError(source.name, str(error).removeprefix(f"{source.name}: ")) from None
    if missing := set(linked).difference(own for own, _ in sentences):
        raise InputError(
            source.name, f'it links "{min(missing)}", and {name} has no such sentence.'
        )
    return sentences


def _sentence(sentence: Element) -> str:
    return " ".join(map(text_of, sentence.iter("w"))) or text_of(sentence)
