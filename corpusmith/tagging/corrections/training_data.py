"""Turns corrections into sentences that a tagger can learn from."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from corpusmith.core.document import MISSING, Document
from corpusmith.tagging.corrections.anchoring import Correction, locate
from corpusmith.text.conllu import ConlluRow, Sentence

_LEARNED = ("lemma", "upos", "xpos", "feats")
_REPEATS = 3
"""A correction is shown to the learner this often: it marks just what the last model got wrong."""


def sentences_with(document: Document, corrections: Sequence[Correction]) -> Iterator[Sentence]:
    """The sentences that have corrections. Only the corrected words are tagged."""
    located = {at: own for at, own in locate(corrections, document.words).items() if own.has_tags}
    for start, end in document.sentences():
        if any(start <= position < end for position in located):
            rows = [
                ConlluRow(str(at + 1), word) for at, word in enumerate(document.words[start:end])
            ]
            for at in filter(located.__contains__, range(start, end)):
                values = {name: located[at].values.get(name, MISSING) for name in _LEARNED}
                rows[at - start] = rows[at - start]._replace(**values)
            yield Sentence(0, [], rows)


def with_corrected(gold: Sequence[Sentence], corrected: Sequence[Sentence]) -> list[Sentence]:
    """The training data and the corrections, these fitted to the layers that the data has."""
    seen = Counter((row.upos, row.feats, row.xpos) for each in gold for row in each.words)
    usual_xpos: dict[object, str] = {}
    for (upos, feats, xpos), _ in seen.most_common():
        usual_xpos.setdefault((upos, feats), xpos)
        usual_xpos.setdefault(upos, xpos)
    has_feats = not gold or any(feats != MISSING for _, feats, _ in seen)

    def fitted(row: ConlluRow) -> ConlluRow:
        if row.xpos == MISSING and row.upos != MISSING:
            xpos = usual_xpos.get((row.upos, row.feats), usual_xpos.get(row.upos, MISSING))
            row = row._replace(xpos=xpos)
        return row if has_feats else row._replace(feats=MISSING)

    added = (replace(each, rows=list(map(fitted, each.rows))) for each in corrected)
    return [*gold, *(each for each in added for _ in range(_REPEATS))]
