"""Writes parallel text as TMX 1.4, as Moses files, and as XCES alignments in OPUS's manner."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain
from typing import IO

from corpusmith import __version__
from corpusmith.corpora.translations.bitexts import Link, ParallelText, Version
from corpusmith.corpora.writers.xml import DECLARATION, attributes, element, escape

_File = tuple[str, Iterable[str]]


def write_tmx(texts: Iterable[ParallelText], language: str) -> Iterator[str]:
    """Translations of the very same sentences share a unit."""
    header = attributes(
        creationtool="Corpusmith",
        creationtoolversion=__version__,
        segtype="sentence",
        adminlang="en",
        srclang=language,
        datatype="plaintext",
    )
    yield f'{DECLARATION}<tmx version="1.4">\n<header{header} o-tmf="Corpusmith"/>\n<body>\n'
    for text in texts:
        units: dict[range, list[str]] = {}
        for version, links in text.translations:
            for link in links:
                units.setdefault(link.original, []).append(_variant(version, link.translation))
        for sentences in sorted(units, key=lambda own: (own.start, own.stop)):
            yield f"<tu>\n{element('prop', text.id, type='x-text')}"
            yield from (_variant(text.original, sentences), *units[sentences], "</tu>\n")
    yield "</body>\n</tmx>\n"


def _variant(version: Version, sentences: range) -> str:
    licence = element("prop", version.licence, type="x-licence").strip()
    words = escape(version.text_of(sentences))
    return f'<tuv xml:lang="{escape(version.language)}">{licence}<seg>{words}</seg></tuv>\n'


def moses_files(texts: Iterable[ParallelText]) -> Iterator[_File]:
    """For each translation, two files with a line for each link."""
    with _Drafts() as drafts:
        for text in texts:
            for version, links in text.translations:
                stem = f"corpus.{_pair_name(text.original, version)}"
                for side, own in enumerate((text.original, version)):
                    lines = (f"{own.text_of(link[:2][side])}\n" for link in links)
                    drafts.file(f"{stem}.{own.language}").writelines(lines)
        yield from drafts.files()


def ces_align_files(
    texts: Iterable[ParallelText], stem_of: Callable[[str], str]
) -> Iterator[_File]:
    """A file of sentences for each version of a text, and one of links for each translation."""
    with _Drafts() as drafts:
        for text in texts:
            stem, original = stem_of(text.id), text.original
            yield f"{stem}.{original.language}.xml", _sentences(original)
            for version, links in text.translations:
                names = [f"{stem}.{own.language}.xml" for own in (original, version)]
                yield names[1], _sentences(version)
                file = drafts.file(f"{_pair_name(original, version)}.xml")
                file.write(
                    f'<linkGrp targType="s"{attributes(fromDoc=names[0], toDoc=names[1])}>\n'
                )
                file.writelines(_links(links))
                file.write("</linkGrp>\n")
        for name, groups in drafts.files():
            yield (
                name,
                chain([f'{DECLARATION}<cesAlign version="1.0">\n'], groups, ["</cesAlign>\n"]),
            )


def _pair_name(original: Version, translation: Version) -> str:
    """As OPUS writes it: en-pt_BR."""
    return "-".join(each.language.replace("-", "_") for each in (original, translation))


def _sentences(version: Version) -> Iterator[str]:
    about = attributes(**{"xml:lang": version.language, "licence": version.licence})
    yield f"{DECLARATION}<text{about}>\n"
    for number, sentence in enumerate(version.sentences, 1):
        yield element("s", sentence.strip(), id=f"s{number}")
    yield "</text>\n"


def _links(links: Sequence[Link]) -> Iterator[str]:
    for link in links:
        sides = (" ".join(f"s{number + 1}" for number in side) for side in link[:2])
        yield f'<link xtargets="{";".join(sides)}" certainty="{link.confidence:g}"/>\n'


class _Drafts(ExitStack):
    """Files that grow side by side, and are handed on one after another."""

    def __init__(self) -> None:
        super().__init__()
        self._files: dict[str, IO[str]] = {}

    def file(self, name: str) -> IO[str]:
        if name not in self._files:
            self._files[name] = self.enter_context(_scratch())
        return self._files[name]

    def files(self) -> Iterator[_File]:
        for name, file in self._files.items():
            file.seek(0)
            yield name, file


def _scratch() -> IO[str]:
    return tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n")
