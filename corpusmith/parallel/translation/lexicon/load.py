"""Gathers a language pair's lexicons from the shipped files and the user's."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from corpusmith.core.errors import InputError
from corpusmith.core.language import Language
from corpusmith.parallel.translation.lexicon import root_tables
from corpusmith.parallel.translation.lexicon.class_files import read_class_file
from corpusmith.parallel.translation.lexicon.lexicon import Lexicon
from corpusmith.parallel.translation.lexicon.word_tables import (
    WordRow,
    is_for_other_pair,
    open_tables,
    word_rows,
)

FOLDER = "translation"
_SUFFIXES = {".toml", ".tsv", ".csv", ".xlsx", ".ods"}


def open_lexicons(languages: Sequence[Language], paths: Sequence[Path] = ()) -> list[Lexicon]:
    """A lexicon for each language, which is empty if no file describes the language.

    The user's classes replace shipped ones of the same name. The user's words are preferred to the
    shipped ones, and those to imported ones. A folder may hold files for other languages too.
    """
    codes = [language.base for language in languages]
    shipped = list(_files([found for each in languages if (found := each.data_file(FOLDER))]))
    own = list(_files(paths))
    class_files = [(path, read_class_file(path)) for path in shipped + own if _is_toml(path)]
    rows: list[WordRow] = []
    imported: list[WordRow] = []
    for path in own + shipped:
        for table in () if _is_toml(path) else open_tables(path, codes):
            if root_tables.COLUMNS.issubset(table.columns):
                imported += root_tables.imported_rows(table)
            elif path not in paths and is_for_other_pair(table, codes):
                continue
            elif set(codes) & set(table.columns):
                rows += word_rows(table, codes)
            else:
                wanted = " or ".join(f'"{code}"' for code in codes)
                raise InputError(path, f"there is no column {wanted}. Head each with its code.")
    return [
        Lexicon(
            language,
            [each for each in class_files if Language(each[1].language).base == language.base],
            [row for row in rows + imported if row.language == language.base],
        )
        for language in languages
    ]


def languages_in(paths: Sequence[Path]) -> list[str]:
    """The codes of the languages whose classes these files describe."""
    return [read_class_file(path).language for path in _files(paths) if _is_toml(path)]


def _is_toml(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def _files(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir():
            for file in sorted(path.rglob("[!.~]*")):
                if Path(file.name.lower().removesuffix(".gz")).suffix in _SUFFIXES:
                    yield file
        elif path.exists():
            yield path
        else:
            raise InputError(path, "there is no such file or folder.")
