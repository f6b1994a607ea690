"""The trees that a parser learns from, with tags as faulty as those that it will be given.

A tagger is nearly always right on its own training data. So each part of the data is tagged by a
tagger that was trained on the other parts, which is called jackknifing.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from corpusmith.core.document import MISSING
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.tagging.gold.evaluation import Train, make_folds
from corpusmith.tagging.parsing.features import Word
from corpusmith.tagging.parsing.tokens import words_of
from corpusmith.tagging.parsing.train import Tree
from corpusmith.text.conllu import Sentence
from corpusmith.text.trees import is_tree

LONGEST_LEARNED = 1000
_FOLDS = 3


def parsed_sentences(sentences: Sequence[Sentence], progress: Progress = SILENT) -> list[Sentence]:
    """Those that have a whole tree. The others are counted in a note, or refused if all are so."""
    faults = [(sentence, _fault(sentence)) for sentence in sentences]
    whole = [sentence for sentence, fault in faults if not fault]
    # Corrections and a lexicon's entries come from no line, and are not meant to have trees.
    faulty = [(sentence.line, fault) for sentence, fault in faults if fault and sentence.line]
    first = "The first, from line {}, {}.".format(*faulty[0]) if faulty else ""
    if not whole:
        raise CorpusmithError(
            "A parser learns from CoNLL-U with HEAD and DEPREL, and no sentence has a whole tree. "
            f"{first} Without --parse, a tagger alone is trained.".replace("  ", " ")
        )
    if faulty:
        progress.note(f"Sentences that the parser cannot learn from: {len(faulty):,}. {first}")
    return whole


def _fault(sentence: Sentence) -> str:
    words = sentence.words
    if all(word.head == MISSING for word in words):
        return "has no dependencies"
    if len(words) > LONGEST_LEARNED:
        return f"has over {LONGEST_LEARNED:,} words"
    if [word.id for word in words] != [str(number + 1) for number in range(len(words))]:
        return "does not number its words 1, 2, 3"
    if not all(w.head.isdecimal() and len(w.head) < 9 and w.deprel != MISSING for w in words):
        return "has a word that lacks its head or relation"
    heads = [int(word.head) for word in words]
    if heads.count(0) > 1 or any(int(word.head) and word.deprel == "root" for word in words):
        return "has several roots"
    return "" if is_tree(heads) else "has a word whose heads do not lead to a root"


def jackknifed(
    parsed: Sequence[Sentence], tagged: Sequence[Sentence], train: Train, progress: Progress
) -> list[Tree]:
    """``tagged`` is all that the tagger learns from, the ``parsed`` sentences among it."""
    folds = make_folds(parsed, min(_FOLDS, len(parsed)))
    trees: list[Tree] = []
    with progress.task("Tagging for the parser", len(folds)) as advance:
        for fold in folds:
            held_out = set(map(id, fold))
            rest = [sentence for sentence in tagged if id(sentence) not in held_out]
            trees += map(_tree, fold, _retagged(fold, rest, train))
            advance(1)
    return trees


def _retagged(fold: list[Sentence], rest: list[Sentence], train: Train) -> list[list[Word]]:
    by_sentence = [sentence.words for sentence in fold]
    if all(row.upos == row.xpos == MISSING for sentence in rest for row in sentence.rows):
        return [[Word(*row[1:6]) for row in rows] for rows in by_sentence]
    forms = [row.form for rows in by_sentence for row in rows]
    ends = list(accumulate(map(len, by_sentence)))
    columns = {"word": forms, **train(rest).label_parts(forms, ends)}
    return [words_of(columns, start, end) for start, end in pairwise([0, *ends])]


def _tree(sentence: Sentence, words: list[Word]) -> Tree:
    rows = sentence.words
    return Tree(words, [int(row.head) for row in rows], [row.deprel for row in rows])
