"""JSON Lines and plain text."""

from collections.abc import Iterator

import msgspec

from corpusmith.corpora.key_values import VERSION
from corpusmith.corpora.writers.export_set import ExportSet

# Legal in a JSON string, but many programs end a line there.
_LINE_ENDS = {"\x85": r"\u0085", "\u2028": r"\u2028", "\u2029": r"\u2029"}


def write_jsonl(export_set: ExportSet) -> Iterator[str]:
    """An object a text. A span is ``[start, end, attributes]``."""
    for entry in export_set.entries:
        document = entry.document
        record = {
            "id": document.fields.get("id", ""),
            "fields": document.fields,
            "text": document.text,
            "tokens": document.columns,
            "glued": document.glued,
            "spans": document.spans,
            "corpusmith": VERSION,
        }
        line = msgspec.json.encode(record).decode()
        for character, escaped in _LINE_ENDS.items():
            line = line.replace(character, escaped)
        yield f"{line}\n"


def write_text(export_set: ExportSet) -> Iterator[str]:
    """A paragraph a line, and an empty line between texts."""
    for number, entry in enumerate(export_set.entries):
        yield ("\n" if number else "") + entry.document.text + "\n"
