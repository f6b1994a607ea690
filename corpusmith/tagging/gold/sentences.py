"""Tagged sentences from any file that a tagger can be trained on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from unicodedata import normalize

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError, LimitError
from corpusmith.core.language import Language
from corpusmith.core.progress import SILENT, Progress
from corpusmith.morphology.tagset import Tagset
from corpusmith.tagging.gold.notations import Layout, Notation, recognise
from corpusmith.tagging.gold.scanner import ScannedToken, scan
from corpusmith.tagging.gold.tagsets import are_universal
from corpusmith.text.conllu import ConlluRow, Sentence, parse_conllu
from corpusmith.text.decoding import read_lines

MOST_CHARACTERS = 256 << 20
NOT_TAGGED = (
    'this is not tagged text. It may be CoNLL-U, vertical, "word TAG" lines, "word/TAG" text or '
    '"word <TAG>" text.'
)
_LEAST_LEXICON = 20


def gold_lines(path: Path, progress: Progress = SILENT) -> list[str]:
    """A wrong guess at the encoding would spoil a model unseen, so any guess is shown."""
    try:
        return _lines(path, "utf-8")
    except InputError:
        lines = _lines(path, None)
    sample = next((line for line in lines if not line.isascii()), "")[:80]
    progress.note(f'{path} is not UTF-8. If "{sample}" is misread, save the file as UTF-8.')
    return lines


def _lines(path: Path, encoding: str | None) -> list[str]:
    lines, size = [], 0
    for line in read_lines(path, encoding):
        lines.append(line)
        size += len(line) + 1
        if size > MOST_CHARACTERS:
            raise LimitError(f"{path} has over {MOST_CHARACTERS:,} characters. Give a part of it.")
    return lines


def read_gold(
    path: Path, columns: Sequence[str] | None = None, progress: Progress = SILENT
) -> list[Sentence]:
    """Tags other than UPOS become XPOS. In a lexicon, each entry is a sentence."""
    lines = [normalize("NFC", line) for line in gold_lines(path, progress)]
    layout = recognise(lines, columns)
    if layout is None:
        raise InputError(path, NOT_TAGGED)
    if layout.notation is Notation.CONLLU:
        return list(parse_conllu(lines, str(path)))
    sentences = scan(lines, layout)
    items = [item for sentence in sentences for item in sentence]
    if faulty := [item.line for item in items if not _is_usable(item)]:
        progress.note(
            f"{path}: {len(faulty):,} words without one clear tag are not learned, the first on "
            f'line {faulty[0]}. "corpusmith tagger verify" lists them.'
        )
    if _is_lexicon(sentences, items):
        progress.note(f"{path} has no sentences, and is read as a lexicon.")
        sentences = [[item._replace(tags=(tag,))] for item in items for tag in item.tags]
    layer = layout.columns[layout.tag_column]
    if layer == "tag":
        layer = "upos" if are_universal(tag for item in items for tag in item.tags) else "xpos"
    read = (Sentence(each[0].line, [], list(_rows(each, layout, layer))) for each in sentences)
    return [sentence for sentence in read if sentence.rows]


def with_text(sentences: list[Sentence], file: Path | str, progress: Progress) -> list[Sentence]:
    """Without the sentences whose words are withheld, for copyright, and written as ``_``."""

    def is_withheld(words: list[ConlluRow]) -> bool:
        return 2 * sum(not word.form.strip(MISSING) for word in words) > len(words)

    kept = [sentence for sentence in sentences if not is_withheld(sentence.words)]
    if 2 * len(kept) < len(sentences):
        raise InputError(
            file,
            'this treebank comes without its text: the words are "_". Its README says how to get '
            'them; then give the whole files to "corpusmith tagger train".',
        )
    if withheld := len(sentences) - len(kept):
        progress.note(f'{file}: sentences left out because their words are "_": {withheld:,}.')
    return kept


def read_lexicon(path: Path, language: Language) -> list[Sentence]:
    """The entries of any lexicon that the analyser can read, each as a sentence."""
    from corpusmith.morphology.lexicons.formats.detect import read_entries

    entries = read_entries(path, language)
    rows = (
        ConlluRow("1", each.form, each.lemma, each.upos, MISSING, each.feats) for each in entries
    )
    return [Sentence(0, [], [row]) for row in dict.fromkeys(rows) if row.upos != MISSING]


def _is_usable(item: ScannedToken) -> bool:
    return len(set(item.tags)) == 1 and not (item.malformed and item.cells)


def _is_lexicon(sentences: list[list[ScannedToken]], items: list[ScannedToken]) -> bool:
    """Running text repeats its words, and has sentences."""
    distinct = len({(item.words, item.tags) for item in items})
    is_unbroken = len(sentences) <= 2 + len(items) // 1000
    return is_unbroken and len(items) >= _LEAST_LEXICON and distinct >= 0.95 * len(items)


def _rows(items: list[ScannedToken], layout: Layout, layer: str) -> Iterator[ConlluRow]:
    for number, item in enumerate((item for item in items if item.words), 1):
        values = {}
        if _is_usable(item):
            cells = zip(layout.columns, item.cells, strict=False)
            values = {name: cell for name, cell in cells if cell and name in ConlluRow._fields}
            values[layer] = item.tags[0]
        yield ConlluRow(str(number), " ".join(item.words), **values)


def converted(
    sentences: Sequence[Sentence], tagset: Tagset, target: str, file: Path
) -> list[Sentence]:
    """Map the tags to another tagset. Mapped to ``upos``, they stay beside their equivalents."""

    def convert(row: ConlluRow, line: int) -> ConlluRow:
        tag = row.upos if row.xpos == MISSING else row.xpos
        if tag == MISSING:
            return row
        mapped = tagset.convert(tag, target)
        if mapped is None:
            cause = (
                f'the tagset {tagset.name} gives "{tag}" ({row.form}) no equivalent in {target}.'
            )
            raise InputError(file, cause, f"the sentence from line {line}")
        return (
            row._replace(upos=mapped, xpos=tag) if target == "upos" else row._replace(xpos=mapped)
        )

    return [
        replace(each, rows=[convert(row, each.line) for row in each.rows]) for each in sentences
    ]
