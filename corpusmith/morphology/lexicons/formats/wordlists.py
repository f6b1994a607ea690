"""Lexicons that are tables: UniMorph, the Icelandic CSV, and lists of words, classes or counts."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, islice
from pathlib import Path

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError
from corpusmith.core.language import Language
from corpusmith.morphology.analysis import format_feats, parse_feats
from corpusmith.morphology.lexicons.entries import LexiconEntry
from corpusmith.morphology.lexicons.formats.bin_tags import database_entry
from corpusmith.morphology.lexicons.formats.rows import SAMPLE, WordListRow, read_rows, usual_width
from corpusmith.morphology.lexicons.formats.unimorph import has_paired_brackets, read_features
from corpusmith.morphology.lexicons.tagsets import lexicon_tagset
from corpusmith.text.conllu import UPOS

HEADINGS = {
    "form": "form wordform word inflected surface",
    "lemma": "lemma headword lexeme entry",
    "class": "class classid wordclass upos pos partofspeech category",
    "feats": "feats features tags tag",
    "count": "count frequency freq",
    "stem": "stem",
    "root": "root",
    "marks": "marks",
    "forms": "forms",
    "variants": "variants variant spellings spellingvariants",
    "senses": "senses sense definition definitions meaning",
    "translations": "translations translation gloss",
    "domain": "domain domains",
    "source": "source sources",
    "examples": "examples example",
}
"""What a column holds, and the headings that say so."""

Record = dict[str, str]

_ROLES = {heading: role for role, headings in HEADINGS.items() for heading in headings.split()}
_TITLE_ROWS = 10
_DATABASE_LAYOUTS = {
    6: ("lemma", "", "class", "", "form", "mark"),
    15: ("lemma", "", "class", *[""] * 6, "form", "mark", *[""] * 4),
}


def read_records(
    path: Path, language: Language | None = None, encoding: str | None = None
) -> Iterator[tuple[int, Record]]:
    """Each row's line, and its cells by role. Without a header, the cells show what they are."""
    rows = read_rows(path, encoding)
    sample = list(islice(rows, SAMPLE))
    if not sample:
        raise InputError(path, "has no words.")
    roles, fewest, first = _columns(path, sample, language)
    for line, cells in chain(sample[first:], rows):
        if len(roles) == 1:
            cells = [" ".join(cells)]
        elif not fewest <= len(cells) <= len(roles):
            cause = f"this row has {len(cells)} columns, where most have {usual_width(sample)}."
            raise InputError(path, cause, line)
        record = dict(zip(roles, cells, strict=False))
        if not (record.get("form") or record.get("lemma")):
            raise InputError(path, "this row has no word.", line)
        if "=" not in (feats := record.get("feats", "")) and not has_paired_brackets(feats):
            raise InputError(path, f'the brackets in "{feats[:60]}" do not pair.', line)
        yield line, record


def read_table(
    path: Path, language: Language | None = None, encoding: str | None = None
) -> Iterator[LexiconEntry]:
    entry_of = entry_maker(language)
    return (entry_of(record) for _, record in read_records(path, language, encoding))


def entry_maker(language: Language | None) -> Callable[[Record], LexiconEntry]:
    classes, unimorph, database = (
        lexicon_tagset(name, language) for name in ("words", "unimorph", "bin")
    )

    @cache
    def tags(word_class: str, feats: str) -> tuple[str, str, str]:
        upos, implied = classes.universal([word_class.removesuffix(".")])
        own = [] if word_class in (upos, "", MISSING) else [word_class]
        features = parse_feats(implied)
        if "=" in feats:
            features |= parse_feats(feats)
        elif feats not in ("", MISSING):
            named, translated, parts = read_features(feats, unimorph)
            upos = named if upos == MISSING else upos
            features |= translated
            own += parts
        return upos, format_feats(features), ".".join(own)

    @cache
    def database_tags(word_class: str, mark: str, initial: str) -> tuple[str, str, str]:
        return database_entry("", initial, word_class, mark, database)[2:5]

    def entry_of(record: Record) -> LexiconEntry:
        form = record.get("form") or record["lemma"]
        lemma = record.get("lemma") or form
        if "mark" in record:
            return LexiconEntry(
                form, lemma, *database_tags(record["class"], record["mark"], lemma[0])
            )
        return LexiconEntry(form, lemma, *tags(record.get("class", ""), record.get("feats", "")))

    return entry_of


def read_counts(path: Path, encoding: str | None = None) -> Counter[str] | None:
    """The words of a frequency list; None if the file is something else."""
    sample = list(islice(read_rows(path, encoding), SAMPLE))
    pairs = [row.cells for row in sample if len(row.cells) == 2]
    counted = sum(first.isdecimal() or second.isdecimal() for first, second in pairs)
    if not sample or counted < max(1, 0.8 * len(sample) - 1):
        return None
    counts: Counter[str] = Counter()
    for line, record in read_records(path, None, encoding):
        if not record.get("count", "").isdecimal():
            raise InputError(path, "a row of a frequency list is a word and its count.", line)
        counts[record.get("form") or record["lemma"]] += int(record["count"])
    return counts


def _columns(
    path: Path, sample: list[WordListRow], language: Language | None
) -> tuple[Sequence[str], int, int]:
    """The columns' roles, how many of them a row must fill, and where the rows start."""
    width = usual_width(sample)
    for position, row in enumerate(sample[:_TITLE_ROWS]):
        if header := _header(row.cells, position == 0 and width == 1):
            return header, 1, position + 1
    roles = _layout(path, sample, language)
    if "mark" in roles:
        return roles, roles.index("mark") + 1, 0
    # A list may leave out a word's class; an inflection table must have its tags.
    return roles, 3 if width > 2 else 1, 0


def _role(heading: str) -> str:
    """A column of translations may name its language, as "translation en" does."""
    if translation := re.fullmatch(
        r"(?:translations?|gloss)[\W_]+((?:[a-z]{2,3}|x(?=-))(?:-[a-z0-9]+)*)\W?", heading, re.I
    ):
        language, dash, subtags = translation[1].partition("-")
        return f"translations {language.lower()}{dash}{subtags}"
    return _ROLES.get(re.sub(r"[\W_]", "", heading.lower()), "")


def _header(cells: Sequence[str], is_lone: bool) -> list[str] | None:
    roles = list(map(_role, cells))
    # An English list may begin with the entry "word".
    if not (any(roles[1:]) or (is_lone and roles[0])) or any(map(str.isdecimal, cells)):
        return None
    if "form" not in roles and "lemma" not in roles:
        if "" not in roles:
            return None
        roles[roles.index("")] = "lemma"
    return [role if role not in roles[:column] else "" for column, role in enumerate(roles)]


def _layout(path: Path, sample: list[WordListRow], language: Language | None) -> Sequence[str]:
    width = usual_width(sample)
    columns = list(zip(*(row.cells for row in sample if len(row.cells) == width), strict=True))

    def mostly(column: int, test: Callable[[str], bool]) -> bool:
        return 2 * sum(map(test, columns[column])) > len(columns[column])

    classes, unimorph = lexicon_tagset("words", language), lexicon_tagset("unimorph", language)

    def is_unimorph(cell: str) -> bool:
        return any(tag.isupper() and tag in unimorph for tag in cell.split(";"))

    if width == 1:
        return ("lemma",)
    if width == 2 and mostly(0, str.isdecimal):
        return "count", "form"
    if width == 2 and mostly(1, str.isdecimal):
        return "form", "count"
    if width == 2 and (
        mostly(1, lambda cell: cell.rstrip(".") in classes) or 4 * len({*columns[1]}) < len(sample)
    ):
        return "lemma", "class"
    if width >= 6 and mostly(1, str.isdecimal):
        return _DATABASE_LAYOUTS[6 if width == 6 else 15]
    if width in (3, 4) and mostly(2, UPOS.__contains__):
        return "form", "lemma", "class", "feats"
    if width in (3, 4) and mostly(2, is_unimorph) and not mostly(1, is_unimorph):
        return "lemma", "form", "feats", ""
    if width == 3 and mostly(1, lambda cell: ";" in cell and is_unimorph(cell)):
        return "lemma", "feats", "form"
    raise InputError(
        path,
        "it is not clear what its columns hold. Put a header above them, with names such as "
        "form, lemma, pos and feats.",
    )
