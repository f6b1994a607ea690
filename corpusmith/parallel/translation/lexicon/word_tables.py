"""Reads tables of words: a column for each language, headed by its code, and one for the class.

A row with a meaning links its words to that concept. A row with words in several languages and no
meaning links them directly.
"""

import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from corpusmith.core.errors import CorpusmithWarning
from corpusmith.text.tables import Row, Table, read_tables, row_place

_DETAILS = ("class", "features", "forms", "marks")


class WordRow(NamedTuple):
    """One language's share of a row, as it is written."""

    language: str
    lemma: str
    class_name: str
    meaning: str = ""
    features: str = ""
    forms: str = ""
    marks: str = ""
    file: Path = Path()
    place: str = ""


def direct_link(lemmas: Sequence[str], class_name: str) -> str:
    """The meaning that only these words share."""
    return f"{'='.join(lemmas)} ({class_name})"


def open_tables(path: Path, languages: Sequence[str]) -> list[Table]:
    def note(message: str) -> None:
        warnings.warn(f"{path}: {message}", CorpusmithWarning, stacklevel=2)

    own = [f"{language} {detail}" for language in languages for detail in _DETAILS]
    known = [*languages, "meaning", *_DETAILS, *own, "english", "amharic_sera", "amharic_geez"]
    tables = read_tables(path, known, [], None, note)
    for place, cells in (title for table in tables for title in table.titles):
        if not cells[0].startswith("#"):
            note(f'{place} is left out as a title: "{" ".join(cells)[:60]}"')
    return tables


def is_for_other_pair(table: Table, languages: Sequence[str]) -> bool:
    """Whether it has a column headed by another language's code, and can link none of these."""
    ours = set(languages) & set(table.columns)
    has_other = any(len(name) <= 3 and name.isalpha() for name in set(table.columns) - ours)
    return has_other and len(ours) < (1 if "meaning" in table.columns else 2)


def word_rows(table: Table, languages: Sequence[str]) -> Iterator[WordRow]:
    """The rows' words in these languages. ``en class`` goes before ``class``, and so on."""
    columns = [language for language in languages if language in table.columns]
    for row in table.rows:
        lemmas = [" ".join(row.cells[language].split()) for language in columns]
        meanings = row.cells.get("meaning", "").split()
        if not (any(lemmas) if meanings else all(lemmas)):
            raise table.fault(row, columns[lemmas.index("")], "the word is missing.")
        for language, lemma in zip(columns, lemmas, strict=True):
            class_name, features, forms, marks = (_cell(row, language, each) for each in _DETAILS)
            if lemma and not class_name:
                raise table.fault(row, "class", f'"{lemma}" needs a class, such as noun.')
            if not meanings and len(lemmas) > 1:
                meanings = [direct_link(lemmas, class_name)]
            place = row_place(row.sheet, row.number)
            for meaning in (meanings or [""]) if lemma else ():
                yield WordRow(
                    language, lemma, class_name, meaning, features, forms, marks,
                    table.path, place,
                )  # fmt: skip


def _cell(row: Row, language: str, detail: str) -> str:
    return row.cells.get(f"{language} {detail}") or row.cells.get(detail, "")
