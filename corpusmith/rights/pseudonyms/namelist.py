"""The corpus's table of names and pseudonyms."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count, product
from pathlib import Path
from string import ascii_uppercase

from corpusmith.core.errors import InputError, UsageError
from corpusmith.rights.pseudonyms.name_matcher import Alias, words_in
from corpusmith.text.tables import Table, read_table, write_table

_COLUMNS = ("name", "pseudonym")


def read_aliases(path: Path, pool: Sequence[str], encoding: str | None = None) -> list[Alias]:
    """The list, with a pseudonym from the pool for each name that was given none."""
    if not path.is_file():
        return []
    table = read_table(path, known=_COLUMNS, required=["name"], encoding=encoding)
    return [Alias(*pair) for pair in _filled(_checked(table), pool).items()]


def extend_list(
    path: Path, names: Mapping[str, str], pool: Sequence[str], encoding: str | None = None
) -> list[Alias]:
    """Add names or change their pseudonyms, and write down those that are chosen here."""
    table = (
        read_table(path, _COLUMNS, ["name"], encoding) if path.is_file() else Table(path, (), ())
    )
    listed = _checked(table)
    for name, pseudonym in names.items():
        listed[_tidy(name)] = _tidy(pseudonym) or listed.get(_tidy(name), "")
    for name, pseudonym in listed.items():
        if fault := _fault(name, pseudonym, listed):
            raise UsageError(fault)
    listed = _filled(listed, pool)
    others = [column for column in table.columns if column not in _COLUMNS]
    remarks = {_tidy(row.cells["name"]): row.cells for row in table.rows}
    rows = [
        [name, pseudonym, *(remarks.get(name, {}).get(column, "") for column in others)]
        for name, pseudonym in listed.items()
    ]
    write_table(path, [*_COLUMNS, *others], rows)
    return [Alias(*pair) for pair in listed.items()]


def _checked(table: Table) -> dict[str, str]:
    if len(table.columns) > 1 and "pseudonym" not in table.columns:
        raise InputError(table.path, 'there is no column "pseudonym".')
    for place, cells in table.titles:
        # As after a sort that took the header along: the name would be published.
        if len(cells) > 1:
            cause = f'"{cells[0]}" stands above the header. Move the header to the top.'
            raise InputError(table.path, cause, place)
    listed: dict[str, str] = {}
    names = {_tidy(row.cells["name"]) for row in table.rows}
    for row in table.rows:
        name, pseudonym = _tidy(row.cells["name"]), _tidy(row.cells.get("pseudonym", ""))
        if fault := _fault(name, pseudonym, names):
            raise table.fault(row, "pseudonym" if words_in(name) else "name", fault)
        if listed.setdefault(name, pseudonym) != pseudonym:
            raise table.fault(row, "name", f'"{name}" is listed above with another pseudonym.')
    return listed


def _fault(name: str, pseudonym: str, names: Collection[str]) -> str:
    if not words_in(name):
        return f'"{name}" is not a name: it has no letters.'
    if pseudonym and pseudonym in names:
        return f'"{pseudonym}" is itself one of the real names. Choose another pseudonym.'
    return ""


def _filled(listed: Mapping[str, str], pool: Sequence[str]) -> dict[str, str]:
    taken = {word for pair in listed.items() for word in words_in(" ".join(pair))}
    free = [name for name in pool if name not in taken]
    spare = (name for name in _placeholders() if name not in taken)
    filled = dict(listed)
    for name in [name for name, pseudonym in listed.items() if not pseudonym]:
        # A name that ends alike most likely has the same gender and declension.
        likeness = {other: (other[-2:] == name[-2:], other[-1] == name[-1]) for other in free}
        filled[name] = max(likeness, key=likeness.__getitem__) if free else next(spare)
        free = [other for other in free if other != filled[name]]
    return filled


def _placeholders() -> Iterator[str]:
    for length in count(1):
        yield from ("Name" + "".join(end) for end in product(ascii_uppercase, repeat=length))


def _tidy(name: str) -> str:
    return " ".join(name.split())
