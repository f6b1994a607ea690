"""A text a record: JSON Lines, arrays, rows of tables. One value is the text, the rest fields."""

import json
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Any

import msgspec

from corpusmith.core.document import Document, Drop, Incoming, Paragraph, Span
from corpusmith.core.errors import InputError, LimitError, check_version, suggest
from corpusmith.core.reasons import UNREADABLE
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.key_values import VERSION
from corpusmith.corpora.readers.span_collector import in_order
from corpusmith.corpora.readers.stored_files import LARGEST_FILE
from corpusmith.corpora.readers.token_assembler import in_parts
from corpusmith.corpora.source import EMPTY, TEXT_NAMES, Source, TextKeys
from corpusmith.text.decoding import open_text, read_lines

MOST_FAULTS = 100
"""After this many broken lines, the rest of a file is not worth reading."""

NO_TEXT_COLUMN = Drop("no text field", "Name the column or key with the texts by --text-column.")
WORDS_OF_PROSE = 6
"""The mean length from which a column with no telling name is taken for the texts."""

_CONTAINERS = ("fields", "meta", "metadata")
_SAMPLE = 50


class _Annotated(msgspec.Struct):
    """A line that Corpusmith has exported."""

    fields: dict[str, str]
    tokens: dict[str, list[str]]
    glued: list[int]
    spans: dict[str, list[Span]]


def read_json(source: Source) -> Iterator[Incoming]:
    records = _objects(source)
    sample = list(islice(records, _SAMPLE))
    name = _text_name(source, [record for _, record in sample if isinstance(record, dict)])
    if name is not None:
        yield from record_texts(source, TextKeys(source), name, chain(sample, records))
    elif sample:
        yield source.whole(NO_TEXT_COLUMN)


def _objects(source: Source) -> Iterator[tuple[int, dict[str, Any] | InputError]]:
    numbered = enumerate(read_lines(source.path, source.options.encoding), 1)
    lines = ((number, line) for number, line in numbered if line.strip())
    start = list(islice(lines, 2))
    has_lines = any(isinstance(_parse(line, number, source), dict) for number, line in start)
    if not has_lines or start[0][1].lstrip().startswith("["):
        yield from enumerate(_whole(source), 1)
    else:
        yield from ((number, _parse(line, number, source)) for number, line in chain(start, lines))


def _parse(line: str, number: int, source: Source) -> dict[str, Any] | InputError:
    try:
        value = _loaded(line)
    except (ValueError, RecursionError) as error:
        return InputError(source.name, _not_json(error), number)
    if not isinstance(value, dict):
        return InputError(source.name, 'is not an object such as {"text": "..."}.', number)
    return value


def _not_json(error: Exception) -> str:
    if not isinstance(error, json.JSONDecodeError):
        return f"is not JSON: {error}."
    return f"is not JSON: {error.msg.removesuffix(' at')} at character {error.colno}."


def _loaded(line: str) -> Any:
    try:
        return msgspec.json.decode(line)
    except (msgspec.DecodeError, ValueError):
        # Slower, but it takes NaN, raw tabs and lone surrogates, and explains a fault better.
        return json.loads(line, strict=False)


def _whole(source: Source) -> list[dict[str, Any]]:
    """The objects of a file that is one JSON value."""
    with open_text(source.path, source.options.encoding) as file:
        text = file.read(LARGEST_FILE + 1)
    if len(text) > LARGEST_FILE:
        raise LimitError(f"it is larger than {LARGEST_FILE >> 20} MiB. Save it as JSON Lines.")
    try:
        value = json.loads(text, strict=False)
    except ValueError as error:
        raise InputError(source.name, _not_json(error), getattr(error, "lineno", "")) from None
    values = value if isinstance(value, list) else [value]
    return [each for each in values if isinstance(each, dict)]


def record_texts(
    source: Source,
    keys: TextKeys,
    name: str,
    records: Iterable[tuple[int, dict[str, Any] | InputError]],
) -> Iterator[Incoming]:
    """The texts of numbered records, whose value ``name`` is the text."""
    faults = 0
    for number, record in records:
        try:
            yield from _incoming(keys, _documents(record, name, source, number), number)
        except InputError as error:
            faults += 1
            if faults > MOST_FAULTS:
                cause = f"has over {MOST_FAULTS} broken lines; the rest was not read."
                raise InputError(source.name, cause, number) from None
            yield keys.dropped(f"line {number}", Drop(UNREADABLE, str(error)))


def _incoming(keys: TextKeys, documents: Iterable[Document], number: int) -> list[Incoming]:
    return list(keys.all(documents)) or [keys.dropped(f"line {number}", Drop(EMPTY))]


def _text_name(source: Source, sample: list[dict[str, Any]]) -> str | None:
    names = {name.lower(): name for record in sample for name in record}
    if wanted := source.options.text_column:
        if wanted.lower() not in names:
            raise InputError(source.name, f'there is no key "{wanted}". {suggest(wanted, names)}')
        return names[wanted.lower()]
    if known := next((names[name] for name in TEXT_NAMES if name in names), None):
        return known
    words = {
        name: sum(len(value.split()) for r in sample if isinstance(value := r.get(name), str))
        for name in names.values()
    }
    longest = max(words, key=lambda name: words[name], default=None)
    if longest is None or words[longest] < WORDS_OF_PROSE * len(sample):
        return None
    source.note(f'nothing is called "text", so "{longest}", the longest, is read as the text.')
    return longest


def _documents(
    record: dict[str, Any] | InputError, name: str, source: Source, number: int
) -> Iterable[Document]:
    if isinstance(record, InputError):
        raise record
    if isinstance(version := record.get("corpusmith"), int):
        check_version(source.name, version, VERSION)
        return [_annotated(record, source, number)]
    text = record.get(name)
    blocks = text if isinstance(text, list) else [text]
    lines = (line for block in blocks if block for line in _mended(str(block)).splitlines())
    fields = _fields({key: value for key, value in record.items() if key != name})
    return in_parts(fields, (Paragraph(line.strip()) for line in lines if line.strip()))


def _fields(record: Mapping[str, Any], prefix: str = "") -> dict[str, str]:
    fields = {}
    for key, value in record.items():
        name = plain_name(prefix + _mended(key).lower())
        if isinstance(value, dict):
            fields.update(_fields(value, "" if name in _CONTAINERS else f"{name}_"))
        elif isinstance(value, list):
            items = (_mended(str(item)) for item in value if isinstance(item, str | int | float))
            fields[name] = "; ".join(items)
        elif value is not None:
            fields[name] = _mended(value) if isinstance(value, str) else json.dumps(value)
    return {name: value for name, value in fields.items() if value}


def _mended(text: str) -> str:
    """JSON can spell half of a surrogate pair, which no encoding can."""
    try:
        text.encode()
    except UnicodeEncodeError:
        text = text.encode(errors="replace").decode()
    return unicodedata.normalize("NFC", text)


def _annotated(record: dict[str, Any], source: Source, number: int) -> Document:
    try:
        found = msgspec.json.decode(msgspec.json.encode(record), type=_Annotated)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise InputError(source.name, f"is not as Corpusmith writes it: {error}.", number) from None
    length = len(found.tokens.get("word", ()))
    spans = (span for each in found.spans.values() for span in each)
    joined = ("".join(values) for values in found.tokens.values())
    is_sound = (
        length > 0
        and all(len(values) == length and all(values) for values in found.tokens.values())
        and not any("\n" in text or "\t" in text for text in joined)
        and all(0 <= span.start <= span.end <= length for span in spans)
        and all(0 <= position < length for position in found.glued)
    )
    if not is_sound:
        raise InputError(source.name, "its tokens and spans do not fit together.", number)
    columns = {"word": found.tokens["word"], **found.tokens}
    return Document(found.fields, [], columns, sorted(set(found.glued)), in_order(found.spans))
