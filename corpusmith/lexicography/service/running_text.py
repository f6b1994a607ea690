"""Counts the words of a corpus's visible texts, or of a plain file."""

import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

from corpusmith.core.document import Document
from corpusmith.core.errors import CorpusmithError, InputError
from corpusmith.core.language import Language
from corpusmith.core.view import Audience, Where
from corpusmith.corpora.service.source_texts import source_texts
from corpusmith.lexicography.dictionary.usage import WordUsage
from corpusmith.morphology.lexicons.formats.detect import lexicon_format
from corpusmith.morphology.lexicons.formats.wordlists import read_counts
from corpusmith.rights.service.views import view_of
from corpusmith.storage.workspace import Workspace
from corpusmith.text.conllu import parse_conllu
from corpusmith.text.decoding import read_lines
from corpusmith.text.tokens.tokeniser import Tokeniser

_Passage = tuple[str, Sequence[str], list[str]]


def corpus_usage(
    workspace: Workspace, where: Where | None = None, cleared: bool = False
) -> WordUsage:
    """A word is first seen on its earliest text's date, or else on the day that text was added."""
    with workspace.store.snapshot():
        view = view_of(workspace, Audience.OWNER, where)
        added = dict(workspace.store.execute("SELECT id, substr(added, 1, 10) FROM texts"))
        dates = view.text_field("date")
        dated = sorted((dates.get(text) or added[text], text) for text in view.texts())
        when = {text: date for date, text in dated}
        documents = source_texts(workspace, cleared, when)
        usage = WordUsage.of((when[text], each.words, _starts(each)) for text, each in documents)
    if not usage.counts:
        advice = "No text fits --where." if where else 'Add texts, and run "corpusmith build".'
        advice = "No such text is built and cleared for release." if cleared else advice
        raise CorpusmithError(f"{workspace.folder} has no words to work on. {advice}")
    return usage


def file_usage(path: Path, language: Language) -> WordUsage:
    """From running text, a treebank or a frequency list."""
    if lexicon_format(path) == "treebank":
        usage = WordUsage.of(_treebank_passages(path))
    elif counts := read_counts(path):
        usage = WordUsage(counts).words_only()
    else:
        usage = WordUsage.of(_text_passages(path, language))
    if not usage.counts:
        raise InputError(path, "has no words.")
    return usage


def _starts(document: Document) -> list[str]:
    return [_first_word(document.words[start : start + 3]) for start, _ in document.sentences()]


def _first_word(tokens: Sequence[str]) -> str:
    return next((token for token in tokens if token[:1].isalnum()), "")


def _text_passages(path: Path, language: Language) -> Iterator[_Passage]:
    tokeniser = Tokeniser(language)
    for number, line in enumerate(read_lines(path), 1):
        for sentence in tokeniser.sentences(unicodedata.normalize("NFC", line)):
            yield f"line {number}", sentence.words, [_first_word(sentence.words)]


def _treebank_passages(path: Path) -> Iterator[_Passage]:
    for sentence in parse_conllu(read_lines(path), str(path)):
        words = [token.row.form for token in sentence.written_tokens()]
        yield f"line {sentence.line}", words, [_first_word(words)]
