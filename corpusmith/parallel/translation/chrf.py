"""chrF (Popović 2015): the F-score of character n-grams, as sacreBLEU computes it by default.

N-grams have one to six characters, white space is left out, and recall counts twice as much as
precision. Counts are summed over the sentences before anything is divided.
"""

from collections import Counter
from collections.abc import Sequence

LONGEST_NGRAM = 6
_BETA_SQUARED = 4


def character_ngrams(text: str, length: int) -> Counter[str]:
    text = "".join(text.split())
    return Counter(text[start : start + length] for start in range(len(text) - length + 1))


def chrf(translations: Sequence[str], references: Sequence[str]) -> float:
    """From 0 to 100."""
    precisions, recalls = [], []
    for length in range(1, LONGEST_NGRAM + 1):
        given = wanted = shared = 0
        for translation, reference in zip(translations, references, strict=True):
            ours, theirs = (character_ngrams(text, length) for text in (translation, reference))
            given += ours.total() if theirs else 0
            wanted += theirs.total()
            shared += (ours & theirs).total()
        if given and wanted:
            precisions.append(shared / given)
            recalls.append(shared / wanted)
    if not any(precisions):
        return 0.0
    precision, recall = sum(precisions) / len(precisions), sum(recalls) / len(recalls)
    return 100 * (1 + _BETA_SQUARED) * precision * recall / (_BETA_SQUARED * precision + recall)
