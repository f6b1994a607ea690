"""Trains a whole model from tagged sentences."""

import logging
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate

from corpusmith.core.document import MISSING
from corpusmith.core.errors import CorpusmithError, LimitError
from corpusmith.core.language import Language
from corpusmith.core.progress import SILENT, Progress
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.analysis import format_feats, parse_feats
from corpusmith.tagging.labellers import Readings
from corpusmith.tagging.model.crf import PASSES, TrainingText, fit_crf
from corpusmith.tagging.model.feature_keys import key_array
from corpusmith.tagging.model.labels import Label, LabelSet
from corpusmith.tagging.model.lemmatiser import Rewriter, train_rewriter
from corpusmith.tagging.model.lemmatiser_input import lemma_requests, split_requests
from corpusmith.tagging.model.lemmatiser_kernels import DIVIDER
from corpusmith.tagging.model.lexical_features import LexicalFeatures
from corpusmith.tagging.model.model_file import Model, WordEntry
from corpusmith.tagging.model.reading_match import ReadingMatcher
from corpusmith.tagging.model.spellings import lower_all
from corpusmith.tagging.model.word_table import BulkReadings, WordTable
from corpusmith.text.conllu import ConlluRow, Sentence

logger = logging.getLogger(__name__)

MOST_TOKENS = 2_000_000
MOST_LABELS = 8_000


def train_model(
    sentences: Sequence[Sentence],
    language: Language,
    readings: Analyser | Readings | None = None,
    clusters: Mapping[str, int] | None = None,
    progress: Progress = SILENT,
) -> Model:
    """A word without a tag serves only as context."""
    table = WordTable(language.lower, BulkReadings(readings))
    by_sentence = list(filter(None, (sentence.words for sentence in sentences)))
    rows = [row for each in by_sentence for row in each]
    found = [_label(row.upos, row.xpos, row.feats) for row in rows]
    labels = _label_set(found)
    words = [row.form for row in rows]
    gold = [labels.numbers.get(label, -1) for label in found]
    ends = list(accumulate(map(len, by_sentence)))
    text = TrainingText(table, words, lower_all(language.lower, words), gold, ends)
    entries, clusters = _entries(rows, gold), dict(clusters or {})
    logger.info("Training on %d words with %d labels", len(words), len(labels.counts))
    with progress.task("Training", PASSES) as advance:
        lexical = LexicalFeatures(labels, clusters)
        keys, weights = fit_crf(text, labels, lexical, advance)
    logger.info("The CRF keeps %d features and %d weights", len(keys), len(weights.values))
    lemmatiser = _lemmatiser(entries, labels, table, list(clusters))
    splits, splitter = _splitter(sentences, language, table)
    counts = list(labels.counts.items())
    return Model(
        language.code, [], counts, entries, clusters, keys, weights, lemmatiser, splits, splitter
    )


def _label(upos: str, xpos: str, feats: str) -> Label:
    return Label(upos, xpos, feats if feats == MISSING else format_feats(parse_feats(feats)))


def _label_set(labels: list[Label]) -> LabelSet:
    if len(labels) > MOST_TOKENS:
        raise LimitError(f"A tagger learns from {MOST_TOKENS:,} words at most; give it fewer.")
    counts = Counter(label for label in labels if label.tag != MISSING)
    if not counts:
        raise CorpusmithError("There is no tagged word to learn from.")
    if len(counts) > MOST_LABELS:
        raise LimitError(
            f"The data has {len(counts):,} different combinations of tags and features, and the "
            f"limit is {MOST_LABELS:,}. If a column was misread, name them with --columns."
        )
    return LabelSet(counts)


def _entries(rows: list[ConlluRow], gold: list[int]) -> list[WordEntry]:
    tokens = ((row.form, label, row.lemma) for row, label in zip(rows, gold, strict=True))
    counts = Counter(token for token in tokens if token[1] >= 0)
    return [WordEntry(*token, times) for token, times in counts.most_common()]


def _lemmatiser(
    entries: list[WordEntry], labels: LabelSet, table: WordTable, raw_words: list[str]
) -> Rewriter | None:
    lemmatised = [entry for entry in entries if entry.lemma != MISSING]
    # A few lemmas, such as those of an editor's corrections, are too few to learn rules from.
    if 4 * len(lemmatised) < len(entries):
        logger.info("No lemmatiser: %d of %d entries have a lemma", len(lemmatised), len(entries))
        return None
    types = table.types([entry.form for entry in lemmatised])
    numbers = key_array(entry.label for entry in lemmatised)
    requests = lemma_requests(table, types, labels, numbers, ReadingMatcher())
    lemmas = [entry.lemma for entry in lemmatised]
    return train_rewriter(requests, lemmas, labels.tag_count, table.lowers(types) + raw_words)


def _splitter(
    sentences: Sequence[Sentence], language: Language, table: WordTable
) -> tuple[dict[str, list[str]], Rewriter | None]:
    divisions: dict[str, Counter[str]] = defaultdict(Counter)
    written = {}
    for sentence in sentences:
        for token in sentence.written_tokens():
            lower = [language.lower(part.form) for part in token.parts]
            word = language.lower(token.row.form)
            divisions[word][DIVIDER.join(lower) if len(lower) > 1 else word] += 1
            written[word] = token.row.form
    usual = {word: counts.most_common(1)[0][0] for word, counts in divisions.items()}
    splits = {word: target.split(DIVIDER) for word, target in usual.items() if DIVIDER in target}
    if not splits:
        return {}, None
    requests = split_requests(table, table.types(list(written.values())))
    return splits, train_rewriter(requests, list(usual.values()), 1, rarest=2)
