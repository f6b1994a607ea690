"""Reads files and folders side by side with their translations."""

import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from pathlib import Path

from corpusmith.core.document import Document, Drop, Incoming, Page
from corpusmith.core.errors import CorpusmithError, InputError, UsageError
from corpusmith.core.file_names import real_path
from corpusmith.core.language import Language
from corpusmith.core.reasons import UNREADABLE
from corpusmith.corpora.format_detection import FileFormat, detect_format
from corpusmith.corpora.read_files import files_in, read_paths, source_of
from corpusmith.corpora.source import ReadOptions, Source
from corpusmith.parallel.file_names import bare_name, matched
from corpusmith.parallel.lengths import are_in_step
from corpusmith.parallel.service.intake import check_takes_translations, translation_code
from corpusmith.parallel.service.plain_files import (
    PairedFiles,
    kept_whole,
    line_texts,
    stripped_lines,
)
from corpusmith.storage.workspace import Workspace

_ALIGN_BY = ("auto", "lines", "sentences")
_TABLES = (".csv", ".ods", ".tab", ".tsv", ".txt", ".xlsx")
_WITH_LINES = (FileFormat.TEXT, FileFormat.TABLE, FileFormat.VERTICAL)
_BOOK = re.compile(
    rb"""^(?:\xef\xbb\xbf|[^\\]*\n)?[ \t\r]*\\id (\w{3})\b"""
    rb"""|<book [^>]*\b(?:code|id)=["'](\w{3})["']"""
)


def read_translated(
    workspace: Workspace,
    paths: Sequence[Path],
    translations: Mapping[str, str],
    align: str,
    options: ReadOptions,
) -> Iterator[Incoming]:
    """The texts of the paths. Each translation is a file, a folder, a column, or left unsaid."""
    if align not in _ALIGN_BY:
        raise UsageError(f'Texts are aligned by {", ".join(_ALIGN_BY)}; not by "{align}".')
    if translations:
        check_takes_translations(workspace)
    files, columns = {}, {}
    has_table = any(each.is_file() and source_of(each, options).suffix in _TABLES for each in paths)
    for written, place in translations.items():
        code, path = translation_code(workspace, written), Path(place).expanduser()
        if not place or (path.exists() and any(map(path.samefile, paths))):
            columns[code] = ""
        elif has_table and not (path.is_file() or path.suffix or len(path.parts) > 1):
            columns[code] = place
        elif path.exists():
            files[code] = path
        else:
            raise InputError(path, "there is no such file or folder.")
    options = replace(options, as_paired=PairedFiles(workspace).texts)
    if not files:
        return read_paths(paths, replace(options, translations=columns))
    if len(paths) > 1 or columns:
        raise UsageError(
            "A translation's file or folder goes with one file or folder of originals, and with "
            "no column. Add them one at a time."
        )
    return _read_pairs(workspace, paths[0], files, align, options)


def _read_pairs(
    workspace: Workspace,
    path: Path,
    translations: Mapping[str, Path],
    align: str,
    options: ReadOptions,
) -> Iterator[Incoming]:
    """The texts of a file or folder, each with its translations. Checks the pairing at once."""
    files = list(files_in(path))
    partners = {
        code: _partners(path, files, other, [workspace.language, Language(code)], options)
        for code, other in translations.items()
    }
    reader = _PairReader(align, options)
    return chain.from_iterable(
        reader.read(file, {code: own[file] for code, own in partners.items() if file in own})
        for file in files
    )


def _partners(
    path: Path, files: list[Path], other: Path, languages: Sequence[Language], options: ReadOptions
) -> dict[Path, Path]:
    if path.is_dir() != other.is_dir():
        raise UsageError(
            f"A file is paired with a file, and a folder with a folder: {path}, {other}."
        )
    if not path.is_dir():
        return {path: other}
    first, second = real_path(path), real_path(other)
    if first.is_relative_to(second) or second.is_relative_to(first):
        raise UsageError(f"{path} and {other} overlap. Give each language a folder of its own.")
    others = list(files_in(other))
    names = {file: file.relative_to(path) for file in files}
    names |= {file: file.relative_to(other) for file in others}
    labels = {label for language in languages for label in _labels(language)}
    keys: list[Callable[[Path], Hashable]] = [
        _book,
        names.__getitem__,
        lambda file: bare_name(names[file], labels),
        lambda file: bare_name(names[file], labels, _varieties()),
    ]
    pairs = {files[ours]: others[theirs] for ours, theirs in matched(files, others, keys).items()}
    if not pairs:
        raise CorpusmithError(
            f"No file in {other} is named as one in {path}, so nothing was added. Names may differ "
            "only in their endings and their languages, as a.cy.docx and a_en.pdf do."
        )
    tell, code = options.note_each or options.note, languages[1].code
    for file in sorted(set(files) - pairs.keys()):
        tell(
            str(file), f"is added without a translation in {code}: no file there is named like it."
        )
    for file in sorted(set(others) - set(pairs.values())):
        tell(str(file), f"is left out: no file in {path} is named like it.")
    return pairs


def _labels(language: Language) -> set[str]:
    import icu

    locale = icu.Locale(language.base)
    names = language.name, locale.getISO3Language(), locale.getDisplayLanguage(locale)
    return {name.casefold() for name in (*language.code.split("-"), *map(str, names))}


@cache
def _varieties() -> frozenset[str]:
    """The regions and scripts that follow a language in file names: pt_BR, zh-Hans."""
    import icu

    regions = (region.casefold() for region in icu.Locale.getISOCountries())
    return frozenset({*regions, "arab", "cyrl", "hans", "hant", "latn"})


def _book(file: Path) -> bytes | None:
    """The book of the Bible that a file says that it holds. Editions name their files freely."""
    if not file.is_file():
        return None
    with file.open("rb") as opened:
        found = _BOOK.search(opened.read(8192))
    return found and (found[1] or found[2]).upper()


class _PairReader:
    def __init__(self, align: str, options: ReadOptions) -> None:
        self._align, self._options = align, options

    def read(self, file: Path, partners: Mapping[str, Path]) -> Iterator[Incoming]:
        """A pair that cannot be read is reported as a broken file, and stops no other."""
        source = source_of(file, self._options)
        try:
            yield from self._read(source, partners) if partners else self._texts(source)
        except InputError as error:
            yield source.whole(Drop(UNREADABLE, str(error)))

    def _read(self, source: Source, partners: Mapping[str, Path]) -> Iterator[Incoming]:
        source = kept_whole(source)
        options = replace(source.options, as_paired=lambda _source: None)
        others = {
            code: source_of(file, replace(options, language=Language(code)))
            for code, file in partners.items()
        }
        by_lines = {code: self._line_numbering(source, other) for code, other in others.items()}
        is_lined = any(each is not None for each in by_lines.values())
        counts_blanks = True in by_lines.values()
        originals = list(line_texts(source, counts_blanks)) if is_lined else self._texts(source)
        translations: list[dict[str, Incoming]] = [{} for _ in originals]
        for code, other in others.items():
            is_same = by_lines[code] == counts_blanks
            texts = list(line_texts(other, counts_blanks)) if is_same else self._texts(other)
            if all(isinstance(text.content, Drop) for text in originals):
                continue
            for ours, theirs in _paired_texts(source, originals, other, texts, is_same).items():
                translations[ours][code] = texts[theirs]
        for original, own in zip(originals, translations, strict=True):
            yield replace(original, translations={**original.translations, **own})

    def _texts(self, source: Source) -> list[Incoming]:
        return list(read_paths([source.path], source.options))

    def _line_numbering(self, source: Source, other: Source) -> bool | None:
        """Whether empty lines count, if the files are aligned by line; else None."""
        is_forced = self._align == "lines"
        if self._align == "sentences" or not (is_forced or all(map(_is_plain, (source, other)))):
            return None
        for each in (source, other):
            if detect_format(each) not in _WITH_LINES:
                raise InputError(each.name, "is not plain text, and so has no lines to align.")
        lengths = [[len(line) for line in stripped_lines(each)] for each in (source, other)]
        if len(lengths[0]) != len(lengths[1]):
            lengths = [_trimmed(own) for own in lengths]
        filled = [list(filter(None, own)) for own in lengths]
        for counts_blanks, (ours, theirs) in ((True, lengths), (False, filled)):
            if len(ours) == len(theirs) and (is_forced or are_in_step(ours, theirs)):
                source.note(
                    'it is aligned line by line already; "--align sentences" would align it anew.'
                )
                return counts_blanks
        sizes = f"{len(lengths[0]):,} lines, and {other.name} has {len(lengths[1]):,}"
        if is_forced:
            raise InputError(source.name, f"has {sizes}, so they cannot be aligned by line.")
        if len(lengths[0]) == len(lengths[1]):
            source.note(
                f"has as many lines as {other.name}, but their lengths do not correspond, so they "
                'will be aligned by sentence. "--align lines" keeps the lines.'
            )
        else:
            source.note(
                "its translation has another number of lines, so they will be aligned by sentence."
            )
        return None


def _is_plain(source: Source) -> bool:
    return source.path.is_file() and detect_format(source) is FileFormat.TEXT


def _trimmed(lengths: list[int]) -> list[int]:
    while lengths and not lengths[-1]:
        lengths.pop()
    return lengths


def _paired_texts(
    source: Source,
    originals: Sequence[Incoming],
    other: Source,
    texts: Sequence[Incoming],
    are_lines: bool,
) -> dict[int, int]:
    """Texts of files that hold several are paired by their ids, or else in order."""
    if len(originals) == len(texts) == 1:
        return {0: 0}
    if are_lines:
        pairs = matched(originals, texts, [lambda text: _field(text, "part") or "1"])
    elif any(_field(text, "part") for text in (*originals, *texts)):
        raise InputError(
            source.name,
            f"it or {other.name} is so long that it is cut into several texts, which cannot be "
            "aligned by sentence. Divide both at the same places, such as chapters.",
        )
    else:
        pairs = matched(originals, texts, [lambda text: _field(text, "id") or None])
        if not pairs and len(originals) == len(texts):
            source.note(f"its texts are paired in order with those of {other.name}.")
            pairs = {at: at for at in range(len(texts))}
    if not pairs:
        raise InputError(
            source.name,
            f"its {len(originals):,} texts have no ids in common with the {len(texts):,} of "
            f"{other.name}, so they cannot be paired.",
        )
    if lone := len(texts) - len(pairs):
        other.note(
            f"texts that are left out, since they translate none in {source.name}: {lone:,}."
        )
    return pairs


def _field(text: Incoming, name: str) -> str:
    return text.content.fields.get(name, "") if isinstance(text.content, Document | Page) else ""
