"""Entries from a lexicon of any kind that can be listed. The content shows which kind it is."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Literal

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError
from corpusmith.core.language import Language
from corpusmith.morphology.lexicons import compiler
from corpusmith.morphology.lexicons.entries import Direction, LexiconEntry
from corpusmith.morphology.lexicons.formats.apertium import read_dix, read_equivalents
from corpusmith.morphology.lexicons.formats.nchlt import is_segmented, read_segmented
from corpusmith.morphology.lexicons.formats.paradigm_matrices import read_matrices
from corpusmith.morphology.lexicons.formats.rows import SAMPLE, WORKBOOK, content_lines, first_bytes
from corpusmith.morphology.lexicons.formats.wordlists import read_table
from corpusmith.morphology.lexicons.lexicon import Lexicon
from corpusmith.text.alphabets import code_page
from corpusmith.text.conllu import parse_conllu
from corpusmith.text.decoding import open_binary, read_lines

LexiconFormat = Literal["compiled", "matrices", "apertium", "treebank", "segmented", "table"]

_START = 1 << 16
_LIFT = re.compile(r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>]*>\s*)*+<lift[\s>/]", re.DOTALL)
_TOOLBOX = re.compile(r"\A\s*\\_sh\s|^[ \t]*\\(?:lx|lex|le)[ \t]", re.MULTILINE)


def read_entries(
    path: Path, language: Language | None = None, encoding: str | None = None
) -> Iterator[LexiconEntry]:
    """The listed forms that an analyser knows: no patterns, and none that is only generated."""
    return (
        entry
        for entry in read_all_entries(path, language, encoding)
        if not entry.patterns and entry.direction is not Direction.GENERATION
    )


def read_all_entries(
    path: Path, language: Language | None = None, encoding: str | None = None
) -> Iterator[LexiconEntry]:
    if kind := dictionary_format(path):
        cause = f'this is a {kind} dictionary. Add it to a corpus by "corpusmith lexicon import".'
        raise InputError(path, cause)
    encoding = encoding or code_page(path, language)
    match lexicon_format(path, encoding):
        case "compiled":
            return Lexicon(compiler.load_compiled(path)).entries()
        case "matrices":
            return read_matrices(path)
        case "apertium":
            return read_dix(path, language)
        case "treebank":
            return _read_treebank(path, encoding)
        case "segmented":
            return _read_stems(path, encoding)
    return read_table(path, language, encoding)


def compile_files(
    paths: Sequence[Path], language: Language | None = None, encoding: str | None = None
) -> compiler.CompiledLexicon:
    """One lexicon of all the files' entries."""
    equivalents = {
        letter: others for path in paths for letter, others in read_equivalents(path).items()
    }
    entries = chain.from_iterable(read_all_entries(path, language, encoding) for path in paths)
    return compiler.compile_entries(entries, equivalents)


def dictionary_format(path: Path) -> Literal["LIFT", "Toolbox"] | None:
    """The kinds that have senses, which ``lexicography`` reads. Their marks are all in ASCII."""
    with open_binary(path) as file:
        start = file.read(_START)
    if start.startswith((compiler.MAGIC, WORKBOOK)):
        return None
    text = start.replace(b"\0", b"").replace(b"\r", b"\n").decode("ascii", "ignore")
    return "LIFT" if _LIFT.match(text) else "Toolbox" if _TOOLBOX.search(text) else None


def lexicon_format(path: Path, encoding: str | None = None) -> LexiconFormat:
    start, suffixes = first_bytes(path), [suffix.lower() for suffix in path.suffixes]
    if start.startswith(compiler.MAGIC):
        return "compiled"
    if start.startswith(WORKBOOK):
        return "table"
    if ".toml" in suffixes:
        return "matrices"
    sample = [line for _, line in islice(content_lines(path, encoding), SAMPLE)]
    first = sample[0].strip() if sample else ""
    if ".dix" in suffixes or (first.startswith("<") and "<sdef" in "".join(sample)):
        return "apertium"
    if ".conllu" in suffixes or (first.count("\t") >= 9 and first.startswith(("1\t", "1-"))):
        return "treebank"
    return "segmented" if is_segmented(first) else "table"


def _read_treebank(path: Path, encoding: str | None) -> Iterator[LexiconEntry]:
    """The most frequent reading first. A capital that the lemma lacks is the sentence's."""
    counts = Counter(
        LexiconEntry(_in_lemmas_case(row.form, row.lemma), row.lemma, row.upos, row.feats)
        if row.lemma != MISSING
        else LexiconEntry(row.form, row.form, row.upos, row.feats)
        for sentence in parse_conllu(read_lines(path, encoding), str(path))
        for row in sentence.words
    )
    yield from (entry for entry, _ in counts.most_common())


def _in_lemmas_case(form: str, lemma: str) -> str:
    if not (form.istitle() and lemma.islower()):
        return form
    # The lemma shows what the capital's small letter is: I is ı in Turkish.
    return (lemma[0] if lemma[0].upper() == form[0] else form[0].lower()[0]) + form[1:]


def _read_stems(path: Path, encoding: str | None) -> Iterator[LexiconEntry]:
    for word in read_segmented(path, encoding):
        stem = word.morphs[word.stem_position]
        gloss = ".".join(morph.label for morph in word.morphs)
        yield LexiconEntry(word.word, stem.text or word.word, stem.upos, MISSING, gloss)
