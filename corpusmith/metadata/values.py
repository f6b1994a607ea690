"""Checking a value against its field, and bringing it to the one form that is stored."""

import re
import unicodedata

from corpusmith.core.errors import suggest
from corpusmith.metadata.fields import Field
from corpusmith.text.approximate_dates import parse_date
from corpusmith.text.dates import DayOrder, ascii_digits

MAX_LENGTH = 10_000
_TRUTH = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "wahr", "vrai", "doğru"), "yes"),
    **dict.fromkeys(("no", "n", "false", "0", "falsch", "faux", "yanlış"), "no"),
}
_GROUPED = re.compile(r"-?[1-9]\d{0,2}([,. '\u00a0\u202f])\d{3}(?:\1\d{3})*(?!\1)([.,]\d+)?")


def checked_value(field: Field, written: str, order: DayOrder | None = None) -> str:
    """The value as it is stored. A ValueError says what is wrong with it. Empty always will do."""
    if len(written) > MAX_LENGTH:
        raise ValueError(f"A value has at most {MAX_LENGTH:,} characters.")
    if re.search("[\ud800-\udfff\0]", written):
        raise ValueError("The value is not text: it has bytes that are no characters.")
    value = unicodedata.normalize("NFC", written.strip())
    if not value:
        return ""
    if field.values:
        return _from_vocabulary(field, value)
    if field.type == "date":
        return parse_date(value, order)
    if field.type == "boolean":
        if value.casefold() not in _TRUTH:
            raise ValueError(f'"{value}" is neither yes nor no.')
        return _TRUTH[value.casefold()]
    if field.type == "url" and not re.fullmatch(r"[a-zA-Z][\w+.-]*://\S+", value):
        raise ValueError(f'"{value}" is not a URL, such as https://example.org/page.')
    return _number(value, field.type == "integer") if field.type in ("integer", "number") else value


def _from_vocabulary(field: Field, value: str) -> str:
    if value in field.values:
        return value
    for allowed in field.values:
        if _loosely(allowed) == _loosely(value):
            return allowed
    raise ValueError(f'"{value}" is not a value of {field.name}. {suggest(value, field.values)}')


def _loosely(value: str) -> str:
    # Turkish capitals would otherwise not fold to their own small letters.
    plain = unicodedata.normalize("NFC", value).replace("İ", "i").replace("ı", "i")
    return " ".join(plain.casefold().split())


def _number(written: str, whole: bool) -> str:
    value = ascii_digits(written)
    value = value.replace("\N{MINUS SIGN}", "-").removeprefix("+")
    if grouped := _GROUPED.fullmatch(value):
        mark = grouped[1]
        may_be_decimal = mark in ".," and value.count(mark) == 1 and not (whole or grouped[2])
        if may_be_decimal and mark == ",":
            readings = f"{value.replace(mark, '')} or {value.replace(mark, '.')}"
            raise ValueError(f'"{written}" may be {readings}. Write one of those.')
        if not may_be_decimal:
            value = value.replace(mark, "")
    found = re.fullmatch(r"(-?)0*(\d+)(?:[.,](\d*?)0*)?", value)
    if not found or (whole and found[3]):
        raise ValueError(f'"{written}" is not a {"whole " * whole}number.')
    return f"{found[1]}{found[2]}.{found[3] or ''}".removesuffix(".")
