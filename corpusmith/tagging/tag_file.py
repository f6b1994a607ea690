"""Tags a file outside any corpus: CoNLL-U keeps its tokens, and running text gets them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate, chain, count, islice, pairwise
from unicodedata import normalize

from corpusmith.core.document import MISSING
from corpusmith.core.gc import collector_paused
from corpusmith.tagging.gold.notations import is_conllu
from corpusmith.tagging.labellers import Columns
from corpusmith.text.conllu import ConlluRow, Sentence, parse_conllu
from corpusmith.text.normalise import tidy
from corpusmith.text.tokens.tokeniser import Tokeniser, Tokens
from corpusmith.text.zawgyi import are_zawgyi, from_zawgyi, zawgyi_originals

Label = Callable[[Sequence[str], Sequence[int]], Columns]

_LAYERS = ("lemma", "upos", "xpos", "feats")
_DETAILS = {"morphs": "Morphs", "guessed": "Guessed", "confidence": "Confidence"}
_BATCH = 1000
_LINES_A_BATCH = 200
_UNTAGGED = (MISSING,) * 7
# Twice as fast as Row(...), which fills in defaults in Python.
_new_row: Callable[[tuple[str, ...]], ConlluRow] = partial(tuple.__new__, ConlluRow)


def read_sentences(
    lines: Iterable[str], file: str, tokeniser: Tokeniser
) -> tuple[Iterator[Sentence], bool]:
    """The sentences, and whether they were CoNLL-U. In running text, a line is a paragraph."""
    lines = iter(lines)
    start = list(islice(lines, 200))
    if is_conllu(start) or ".conllu" in file.lower():
        return parse_conllu(chain(start, lines), file), True
    return tokenised(chain(start, lines), tokeniser), False


def tokenised(lines: Iterable[str], tokeniser: Tokeniser) -> Iterator[Sentence]:
    """Zawgyi is converted, and a token that it changes has its old spelling in ``orig``."""
    numbers = count(1)
    for line, (tokens, ends, zawgyi) in enumerate(_paragraphs(iter(lines), tokeniser), 1):
        glued = set(tokens.glued)
        originals = zawgyi_originals(tokens.words, zawgyi) if zawgyi else None
        for start, end in pairwise([0, *ends]):
            words = [(tokens.words[at], at in glued) for at in range(start, end)]
            rows = [
                _new_row((str(at), word, *_UNTAGGED, "SpaceAfter=No" if is_glued else MISSING))
                for at, (word, is_glued) in enumerate(words, 1)
            ]
            if originals:
                rows = list(map(_with_original, rows, originals[start:end]))
            text = "".join(word + " " * (not is_glued) for word, is_glued in words)
            comments = ["# newpar"] * (start == 0) + [f"# sent_id = {next(numbers)}"]
            yield Sentence(line, [*comments, f"# text = {text.rstrip()}"], rows)


def _with_original(row: ConlluRow, original: str) -> ConlluRow:
    if original == row.form:
        return row
    item = "orig=" + original.replace("|", "\\p")
    return row._replace(misc=item if row.misc == MISSING else f"{item}|{row.misc}")


def _paragraphs(
    lines: Iterator[str], tokeniser: Tokeniser
) -> Iterator[tuple[Tokens, list[int], str]]:
    """Each line's tokens, its sentence ends, and the line itself if it was in Zawgyi."""
    while batch := list(islice(lines, _LINES_A_BATCH)):
        old = [
            tidy(line) if is_old else ""
            for line, is_old in zip(batch, are_zawgyi(batch), strict=True)
        ]
        texts = [
            from_zawgyi(zawgyi) if zawgyi else line for line, zawgyi in zip(batch, old, strict=True)
        ]
        divided = tokeniser.tokenise_all(texts)
        yield from zip(divided, tokeniser.all_sentence_ends(divided), old, strict=True)


def with_parts(sentence: Sentence, parts: Mapping[int, Sequence[str]]) -> Sentence:
    """A sentence of written tokens, in which those that have ``parts`` are multiword tokens."""
    rows, numbers = [], count(1)
    for position, row in enumerate(sentence.rows):
        if position in parts:
            words = [ConlluRow(str(next(numbers)), part) for part in parts[position]]
            rows += [row._replace(id=f"{words[0].id}-{words[-1].id}"), *words]
        else:
            rows.append(row._replace(id=str(next(numbers))))
    return Sentence(sentence.line, sentence.comments, rows)


def annotated(sentences: Iterator[Sentence], label: Label, details: bool) -> Iterator[Sentence]:
    """Only the words' forms are read. Their lemmas, tags and features are all replaced.

    So are their heads and relations, if ``label`` gives any.
    """
    while True:
        with collector_paused():
            batch = _annotated_batch(list(islice(sentences, _BATCH)), label, details)
        if not batch:
            return
        yield from batch


def _annotated_batch(batch: list[Sentence], label: Label, details: bool) -> list[Sentence]:
    by_sentence = [[normalize("NFC", row.form) for row in sentence.words] for sentence in batch]
    words = list(chain.from_iterable(by_sentence))
    found = label(words, list(accumulate(map(len, by_sentence)))) if words else {}
    blank = [MISSING] * len(words)
    names = (*_LAYERS, "head", "deprel") if "head" in found else _LAYERS
    layers = zip(*(found.get(name, blank) for name in names), strict=True)
    extras = zip(*(found.get(name, blank) for name in _DETAILS), strict=True)

    def tagged(row: ConlluRow) -> ConlluRow:
        misc = _with_details(row.misc, next(extras)) if details else row.misc
        return _new_row(row[:2] + next(layers) + row[2 + len(names) : 9] + (misc,))

    return [
        Sentence(
            each.line,
            each.comments,
            [tagged(row) if row.id.isdigit() else row for row in each.rows],
        )
        for each in batch
    ]


def _with_details(misc: str, values: Sequence[str]) -> str:
    names = _DETAILS.values()
    kept = [each for each in misc.split("|") if each.partition("=")[0] not in (MISSING, *names)]
    added = [
        f"{name}={value}" for name, value in zip(names, values, strict=True) if value != MISSING
    ]
    return "|".join([*kept, *(each.replace("|", "\\p") for each in added)])
