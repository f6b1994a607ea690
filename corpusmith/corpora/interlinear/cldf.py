"""The ExampleTable of a CLDF data set. Its columns have the standard's usual names.

An example is a text, unless a column ``Text_ID`` gathers examples into texts.
"""

import re
from collections.abc import Iterator, Mapping

from corpusmith.core.document import Drop, Incoming
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.interlinear.documents import interlinear_texts
from corpusmith.corpora.interlinear.phrases import NOTE, REFERENCE, TRANSLATION, Phrase
from corpusmith.corpora.interlinear.spacing import part_punctuation
from corpusmith.corpora.interlinear.words import words_of_lines
from corpusmith.corpora.source import EMPTY, Source, TextKeys
from corpusmith.text.morphemes import GLOSS, MORPHS
from corpusmith.text.tables import open_sheets

_TEXT = "primary_text"
_LINES = {"analyzed_word": MORPHS, "gloss": GLOSS, "part_of_speech": "pos"}
_OF_SENTENCE = {"id": REFERENCE, "translated_text": TRANSLATION, "comment": NOTE}
_OF_TEXT = ("language_id", "meta_language_id")


def read_cldf(source: Source) -> Iterator[Incoming]:
    keys = TextKeys(source)
    texts: dict[object, tuple[dict[str, str], list[Phrase]]] = {}
    unaligned = 0
    for number, row in enumerate(_rows(source)):
        phrase = _phrase(row)
        unaligned += any(name.endswith("_line") for name in phrase.values)
        others = {
            k: v for k, v in row.items() if k not in (_TEXT, "text_id", *_LINES, *_OF_SENTENCE)
        }
        if name := row.get("text_id"):
            fields = {"id": name} | {key: others.pop(key) for key in _OF_TEXT if key in others}
            phrase.values |= others
        else:
            fields = {"id": row.get("id", ""), **others}
        phrase.paragraph = number
        texts.setdefault((name, row.get("language_id")) if name else number, (fields, []))[
            1
        ].append(phrase)
    if unaligned:
        source.note_each(f"examples whose words and glosses do not pair off: {unaligned}.")
    if len(languages := {fields.get("language_id") for fields, _ in texts.values()}) > 1:
        source.note_each(
            f"its examples are of {len(languages)} languages; see the field language_id."
        )
    for fields, phrases in texts.values():
        found = list(interlinear_texts(source, keys, fields, phrases))
        yield from found or [keys.dropped(fields["id"], Drop(EMPTY))]


def _rows(source: Source) -> Iterator[dict[str, str]]:
    overlong: list[int] = []
    for sheet in open_sheets(source.path, source.options.encoding, (_TEXT, "id"), source.note):
        header: list[str] = []
        for number, cells in sheet.rows:
            if header:
                overlong += [number] * any(cells[len(header) :])
                yield {name: cell for name, cell in zip(header, cells, strict=False) if cell}
            elif _TEXT in (names := [plain_name(cell.lower()) for cell in cells]):
                header = names
    if overlong:
        source.note_each(
            f"rows whose last cells are under no column, and are left out: {len(overlong)}, "
            f"from row {overlong[0]}."
        )


def _phrase(row: Mapping[str, str]) -> Phrase:
    values = {name: row[column] for column, name in _OF_SENTENCE.items() if column in row}
    lines = {name: _items(row[column]) for column, name in _LINES.items() if column in row}
    morphs = lines.get(MORPHS, [])
    for line in lines.values():
        # The empty glosses of closing punctuation are trimmed off with the cell's last tabs.
        if not any(map(str.isalnum, "".join(morphs[len(line) :]))):
            line += [""] * (len(morphs) - len(line))
    phrase = Phrase(row.get(_TEXT, ""), values=values)
    phrase.words = words_of_lines(phrase.text.split(), lines) if lines else []
    if not phrase.words:
        phrase.values |= {f"{name}_line": " ".join(line) for name, line in lines.items()}
    part_punctuation([phrase])
    return phrase


def _items(cell: str) -> list[str]:
    """The standard's separator is a tab, which many data sets write as two characters."""
    items = re.split(r"\t|\\t", cell)
    return [item.strip() for item in items] if len(items) > 1 else cell.split()
