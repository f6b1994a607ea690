"""How a plain file is divided while it has a translation, also when it is added again alone."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from corpusmith.core.document import Document, Incoming, is_segmented
from corpusmith.core.serialisation import unpack
from corpusmith.corpora.source import Source, with_code_page
from corpusmith.corpora.translations.units import UNITS_IN_A_TEXT, segment
from corpusmith.storage.pairings import Pairings
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_lines

BYTES_IN_AN_ALIGNED_TEXT = 8 << 20
"""Two languages cannot be cut at the same place, so even a very long novel stays one text."""


def kept_whole(source: Source) -> Source:
    options = replace(source.options, bytes_in_a_text=BYTES_IN_AN_ALIGNED_TEXT)
    return replace(source, options=options)


def stripped_lines(source: Source) -> Iterator[str]:
    lines = read_lines(source.path, with_code_page(source).options.encoding)
    return (line.strip() for line in lines)


def line_texts(source: Source, counts_blanks: bool) -> Iterator[Incoming]:
    """A segment a line. The field ``part`` says which stretch of a long file a text is."""
    lines = stripped_lines(source) if counts_blanks else filter(None, stripped_lines(source))
    numbered = ((number, line) for number, line in enumerate(lines, 1) if line)
    for part, some in groupby(numbered, lambda pair: (pair[0] - 1) // UNITS_IN_A_TEXT + 1):
        paragraphs = [segment(number, line) for number, line in some]
        if part == 1:
            yield source.whole(Document({"id": source.stem}, paragraphs))
        else:
            document = Document({"id": source.stem, "part": str(part)}, paragraphs)
            yield Incoming(f"{source.key}#{part}", document, source.key)


class PairedFiles:
    """The files whose texts have translations in a corpus, or are translations in it."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._paired = {
            pairing.original
            for side in workspace.translations().values()
            for pairing in Pairings(workspace.store, side.store).current()
        }
        if (originals := workspace.translated()) is not None:
            pairings = Pairings(originals.store, workspace.store).current()
            self._paired = {pairing.text for pairing in pairings}

    def texts(self, source: Source) -> Iterator[Incoming] | None:
        """None if the file is not paired, and so may be divided like any other."""
        from corpusmith.corpora.readers.stored_files import plain_parts

        if (text := self._text(source)) is None:
            return None
        if (counts_blanks := self._line_numbering(text)) is not None:
            return line_texts(source, counts_blanks)
        return plain_parts(source, BYTES_IN_AN_ALIGNED_TEXT)

    def _text(self, source: Source) -> int | None:
        text = self._workspace.texts.original(source.key)[0] if self._paired else None
        return text if text in self._paired else None

    def _line_numbering(self, text: int) -> bool | None:
        """Whether empty lines count, if the text is stored by its lines; else None."""
        data = self._workspace.texts.result(text, Stage.ORIGINAL)
        stored = unpack(data) if data else None
        if not (isinstance(stored, Document) and is_segmented(stored)):
            return None
        return stored.paragraphs[-1].within[0].number > len(stored.paragraphs)
