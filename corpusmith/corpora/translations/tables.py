"""Tables with a column for each language, and a translation unit in each row."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, islice

from corpusmith.core.document import Incoming
from corpusmith.core.errors import InputError, suggest
from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.source import Source
from corpusmith.corpora.translations.units import Run, Unit, known_code, unit_texts
from corpusmith.text.decoding import read_lines
from corpusmith.text.delimited import HEADER_WITHIN, heading
from corpusmith.text.tables import Cells, Sheet, open_sheets

_SAMPLE = 200
_SAMPLED_LINES = 5000
_QUOTED = r'"(?:[^"]|"")*+"'
_CELL = re.compile(rf"{_QUOTED}(?![^\t\n])|[^\t\n]+")
_NO_LANGUAGE = frozenset({"id", "no", "nr", "num", "key", "ref", "src", "tgt", "trg", "url", "pos"})
_USUAL_HEADINGS = frozenset({"source", "target", "src", "tgt", "trg", "text", "translation"})
_WORKBOOK = (".xlsx", ".ods")


def translated_into(source: Source) -> list[str]:
    """The languages that a table's headings name beside the corpus language."""
    own = _own_code(source)
    if source.options.text_column or own == UNDETERMINED:
        return []
    try:
        first = next(iter(_sheets(source)), None)
        rows = list(islice(first.rows, HEADER_WITHIN)) if first else []
    except InputError:
        return []
    named = (_languages(source, cells) for _, cells in rows)
    return [code for code in next((each for each in named if own in each), ()) if code != own]


def read_parallel_table(source: Source) -> Iterator[Incoming]:
    return unit_texts(source, _runs(source))


def _runs(source: Source) -> Iterator[Run]:
    for sheet in _sheets(source):
        rows = iter(sheet.rows)
        if not (sample := list(islice(rows, _SAMPLE))):
            continue
        start, header = _header(source, sample)
        columns = _columns(source, header, sample[start:])
        if start > 1:
            source.note(f"rows above the header are left out: {start - 1}.")
        units = (_unit(cells, columns, header) for _, cells in chain(sample[start:], rows))
        yield Run(".".join(filter(None, (source.stem, sheet.name))), units)


def _sheets(source: Source) -> Iterable[Sheet]:
    options = source.options
    if source.suffix not in (*_WORKBOOK, ".csv") and _is_bare(source):
        lines = enumerate(read_lines(source.path, options.encoding), 1)
        rows = (
            (n, [cell.strip() for cell in line.split("\t")]) for n, line in lines if line.strip()
        )
        return [Sheet("", rows, "\t")]
    return open_sheets(source.path, options.encoding, (), source.note, options.sheets)


def _is_bare(source: Source) -> bool:
    """Whether tabs divide the lines, and quotation marks are the text's own, as in bitexts.

    They are a spreadsheet's if they stand only round whole cells: all, or those that need them.
    """
    lines = list(islice(read_lines(source.path, source.options.encoding), _SAMPLED_LINES))
    if 3 * sum("\t" in line for line in lines) <= sum(bool(line.strip()) for line in lines):
        return False
    cells = [cell for cell in _CELL.findall("\n".join(line.rstrip("\n") for line in lines)) if cell]
    quoted = [cell for cell in cells if '"' in cell]
    if not quoted or not all(re.fullmatch(_QUOTED, cell) for cell in quoted):
        return True
    return len(quoted) < len(cells) and not all(re.search('[",\t\n]', c[1:-1]) for c in quoted)


def _own_code(source: Source) -> str:
    return source.options.language.code if source.options.language else UNDETERMINED


def _header(source: Source, sample: Sequence[Cells]) -> tuple[int, Sequence[str]]:
    """Where the units start, and the header, if there is one."""
    options = source.options
    asked = {
        heading(name) for name in (options.text_column, *options.translations.values()) if name
    }
    names = {name for name in asked if not name.isdecimal()}
    for at, (_, cells) in enumerate(sample[:HEADER_WITHIN]):
        headings = set(map(heading, cells))
        languages = _languages(source, cells)
        is_named = len(languages) > 1 and {_own_code(source), *options.translations} & set(
            languages
        )
        if is_named or names & headings or len(headings & _USUAL_HEADINGS) > 1:
            return at + 1, cells
    return 0, ()


def _languages(source: Source, cells: Sequence[str]) -> dict[str, int]:
    """The columns whose headings are languages, by code or by name."""
    known = [_own_code(source), *source.options.translations]
    found: dict[str, int] = {}
    for at, cell in enumerate(cells):
        code = _language_names().get(cell.casefold()) or known_code(cell)
        same = [each for each in known if each == code or Language(each).name == cell]
        same = same or [each for each in known if code.partition("-")[0] == each]
        if same and same[0] not in found:
            found[same[0]] = at
        elif (
            code.partition("-")[0] in _language_names().values()
            and heading(cell) not in _NO_LANGUAGE
        ):
            found.setdefault(code, at)
    return found


@cache
def _language_names() -> dict[str, str]:
    """The codes of two letters, by their languages' English names and by their own."""
    import icu

    locales = [icu.Locale(code) for code in icu.Locale.getISOLanguages() if len(code) == 2]
    return {
        str(locale.getDisplayLanguage(reader)).casefold(): locale.getLanguage()
        for locale in locales
        for reader in (locale, icu.Locale("en"))
    }


def _columns(source: Source, header: Sequence[str], rows: Sequence[Cells]) -> dict[str, int]:
    """Each language's column. Those that nothing names take the columns of text in order."""
    options, own = source.options, _own_code(source)
    asked = {own: options.text_column or "", **options.translations}
    columns = {code: _column(source, name, header, rows) for code, name in asked.items() if name}
    for code, at in _languages(source, header).items():
        if at not in columns.values():
            columns.setdefault(code, at)
    lacking = [code for code in asked if code not in columns]
    free = [at for at in _text_columns(rows) if at not in columns.values()]
    if lacking and len(free) != len(lacking):
        raise InputError(
            source.name,
            f"it is not clear which column is in {lacking[-1]}. Head each column with its "
            "language's code, or name them, as in --text-column 1 --translation en=2.",
        )
    columns.update(zip(lacking, free, strict=False))
    if lacking:
        told = ", ".join(f"{code} in column {columns[code] + 1}" for code in lacking)
        source.note(f"read with {told}. --text-column and --translation CODE=COLUMN name others.")
    if len(set(columns.values())) < len(columns):
        raise InputError(source.name, "one column is named for two languages.")
    return {own: columns[own], **columns}


def _column(source: Source, name: str, header: Sequence[str], rows: Sequence[Cells]) -> int:
    if heading(name) in (headings := list(map(heading, header))):
        return headings.index(heading(name))
    if name.isdecimal() and 0 < int(name) <= max((len(cells) for _, cells in rows), default=0):
        return int(name) - 1
    raise InputError(source.name, f'there is no column "{name}". {suggest(name, header)}'.strip())


def _text_columns(rows: Sequence[Cells]) -> list[int]:
    """Those that mostly have words, as against numbers and ids such as s12."""
    counts: dict[int, list[bool]] = {}
    for _, cells in rows:
        for at, cell in enumerate(cells):
            if cell:
                counts.setdefault(at, []).append(
                    not re.fullmatch(r"[\x21-\x7e]*\d[\x21-\x7e]*", cell)
                )
    return [at for at, own in sorted(counts.items()) if 2 * sum(own) > len(own)]


def _unit(cells: Sequence[str], columns: dict[str, int], header: Sequence[str]) -> Unit:
    """The other cells become attributes of the segment."""
    texts = {code: cells[at] for code, at in columns.items() if at < len(cells)}
    attributes = {}
    for at, cell in enumerate(cells):
        if cell and at not in columns.values():
            name = header[at] if at < len(header) and header[at] else f"column_{at + 1}"
            attributes[plain_name(name).lower()] = " ".join(cell.split())
    return Unit(texts, attributes)
