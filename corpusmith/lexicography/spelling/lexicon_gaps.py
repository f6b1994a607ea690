"""Whether a lexicon knows enough of a text to tell its misspellings from its rarer words.

A right word that the lexicon lacks is now and then one slip from a word that it has. Where many are
lacking, most corrections would spoil such words. Unknown words that have a sure correction are not
counted as gaps, so a text is not refused for being badly spelt.
"""

from collections.abc import Callable, Mapping
from random import Random

from corpusmith.core.errors import CorpusmithError

MOST_GAPS = 0.03
"""The share of running words that may be lacking."""
_FEW_GAPS = 10
"""Allowed besides, for short texts: about one lacking word in forty is spoilt."""
_SAMPLE = 300


def check_gaps(
    counts: Mapping[str, int],
    knows: Callable[[str], bool],
    correction: Callable[[str], str | None],
) -> None:
    """Words with a capital are left out, since they may be names."""
    words = {word: count for word, count in counts.items() if word == word.lower()}
    unknown = {word: count for word, count in sorted(words.items()) if not knows(word)}
    total, lacking = sum(words.values()), sum(unknown.values())
    allowed = MOST_GAPS * total + _FEW_GAPS
    if lacking <= allowed:
        return
    sample = Random(0).sample(list(unknown), min(lacking, _SAMPLE), counts=list(unknown.values()))
    without_correction = {word for word in set(sample) if not correction(word)}
    gaps = lacking * sum(word in without_correction for word in sample) / len(sample)
    if gaps > allowed:
        raise CorpusmithError(
            f"Nothing is corrected: the analyser lacks {gaps / total:.1%} of the words, names and "
            f"sure misspellings aside. Above {MOST_GAPS:.0%}, corrections often spoil right words. "
            'Add words with "corpusmith lexicon candidates", see "corpusmith spell check", '
            "or give --anyway."
        )
