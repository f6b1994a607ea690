"""The language filter: decides for each paragraph whether it is in the corpus language.

1. The paragraph is normalised and lower-cased, and loses its names, numbers and addresses. A long
one is cut into an odd number of equal pieces, and gets the verdict of the median piece, so that the
language of most of it decides.

2. It is scored by py3langid's naive Bayes model of byte n-grams (Lui and Baldwin 2012), in which
each of the user's samples is one more language. Between the corpus language's sample and those of
its neighbours, character n-gram models count too.

3. Its margin is the lead in log-likelihood of the corpus language over the best rival, divided by
the square root of its length in bytes, plus a small bias towards keeping it.

4. A foreign script or foreign marker letters and words override the margin; the language's own
markers raise it.

5. Short and doubtful paragraphs, headings and tables take the verdict of the nearest reliable
paragraphs. If none is reliable, the text is scored as a whole. A wrong script is never overruled.

6. A short text that the user added is kept unless it is clearly foreign.

A language with neither a sample nor a built-in model is not filtered, and ``advice`` says so.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice, pairwise
from operator import attrgetter

import numpy as np

from corpusmith.cleaning.langid.config import LanguageFilterConfig
from corpusmith.cleaning.langid.context import SHORT, SURE, LanguageVerdict, with_neighbours
from corpusmith.cleaning.langid.profiles import (
    LanguageProfiles,
    all_words_for_langid,
    words_for_langid,
)
from corpusmith.cleaning.langid.samples import neighbour_sample, own_sample
from corpusmith.cleaning.langid.scripts import (
    LanguageScripts,
    count_scripts,
    is_numbering,
    rival_in,
)
from corpusmith.cleaning.respelling.rules import repair_rules
from corpusmith.cleaning.respelling.transliteration import load_scheme
from corpusmith.cleaning.special_letters import special_letters_of
from corpusmith.core.language import Language

__all__ = ["LanguageFilter", "LanguageFilterConfig", "LanguageVerdict", "load_filter"]

_OWN_LANGUAGE_BIAS = 0.25
_CERTAIN = 100.0
_USUAL_GAIN = 0.2
"""Per character. A sample's own language nearly always gains more, and unrelated ones less."""
_MARKER_SHARE = 0.06
_WRONG_SCRIPT_SHARE = 0.8
_PIECE = 500
"""The most characters that are scored as one."""
_SHORT_TEXT = 120
"""In bytes, without names."""
_CLEARLY_FOREIGN = -4.0
"""The margin that the shortest added text must pass. It rises to 0 at ``_SHORT_TEXT``."""
_BATCH = 256


@lru_cache(2)
def load_filter(config: LanguageFilterConfig) -> "LanguageFilter":
    return LanguageFilter(config)


class LanguageFilter:
    """The models of one corpus language and its rivals. ``load_filter`` caches them.

    ``alone`` gives each paragraph's own verdict, and ``in_context`` that within its document.
    ``filters`` is False if everything is accepted. Threads may share one filter.
    """

    def __init__(self, config: LanguageFilterConfig) -> None:
        self._language = language = config.language
        self._special_letters = special_letters_of(language)
        self._foreign_letters = frozenset(
            self._special_letters.foreign_letters + config.foreign_letters.lower()
        )
        self._wanted = self.filters = config.wanted
        if not config.wanted:
            return
        own = own_sample(config)
        self._has_sample = own is not None
        self._neighbours = [neighbour_sample(path) for path in config.neighbours]
        samples = [own, *self._neighbours] if own else self._neighbours
        self._profiles = LanguageProfiles(samples, language.base)
        known = self._profiles.known
        self._alike = known.alike(language.base)
        self._own = [c for code in (language.base, *self._alike) for c in known.columns_of(code)]
        self.filters = bool(own or self._own)
        self._scripts = LanguageScripts(language, own, is_built_in=bool(self._own))
        self._is_transliterated = bool(config.transliterate)
        self._rivals = np.array([*known.codes, *(one.code for one in self._neighbours)], object)
        self._outweighed = [c for one in self._neighbours for c in known.columns_of(one.code)]
        self._repair = repair_rules(language)
        # py3langid knows Amharic, but not in SERA.
        from_sera = "sera-ethiopic" in config.transliterate and not own
        self._from_sera = load_scheme("sera-ethiopic") if from_sera else None

    @property
    def advice(self) -> str:
        """One line on what the filter cannot do without a sample; empty if all is well."""
        name = self._language.name
        if not self._wanted:
            return ""
        if not self.filters:
            return (
                f"No language filter was applied: {name} is not among the built-in languages. Save "
                "a page or more of its text as language/sample.txt in the corpus folder, and build."
            )
        if self._scripts.named and self._scripts.named.isdisjoint(self._scripts.learned):
            return (
                f"The language filter knows {name} only in another script, so it keeps all text in "
                "this one. Save a page or more as language/sample.txt in the corpus folder."
            )
        alike = [
            *self._special_letters.confused_with,
            *(Language(code).name for code in self._alike),
        ]
        if alike and not self._neighbours:
            return (
                f"The language filter may take {' or '.join(alike)} for {name}. To prevent it, "
                "save samples as language/sample.txt and language/neighbours/CODE.txt."
            )
        return ""

    def verdicts(self, paragraphs: Sequence[str]) -> list[bool]:
        return [verdict.is_own for verdict in self.in_context(paragraphs)]

    def in_context(
        self,
        paragraphs: Sequence[str],
        kinds: Sequence[str] = (),
        is_added: bool = False,
        alone: Sequence[LanguageVerdict] = (),
    ) -> list[LanguageVerdict]:
        """The verdicts on one text's paragraphs. ``is_added`` if the user chose the text.

        ``alone`` are their own verdicts, if those were found together with other texts'.
        """
        alone = list(alone) or self.alone(paragraphs)
        if not self.filters:
            return alone
        verdicts = with_neighbours(alone, kinds or [""] * len(alone), paragraphs)
        if verdicts and (not is_added or any(verdict.is_own for verdict in verdicts)):
            return verdicts
        pairs = zip(paragraphs, alone, strict=True)
        text = " ".join(paragraph for paragraph, verdict in pairs if not verdict.is_wrong_script)
        words, common = self._words(text)
        shortness = 1 - len(common.encode()) / _SHORT_TEXT if is_added else 0
        if verdicts and shortness <= 0:
            return verdicts
        whole = alone[0] if len(alone) == 1 else self.alone([text])[0]
        if shortness * _CLEARLY_FOREIGN < whole.margin < 0 and not whole.has_foreign_markers:
            whole = replace(whole, margin=0)
        if not words:
            # Numbers between paragraphs in a wrong script are part of that text.
            whole = next((verdict for verdict in alone if verdict.is_wrong_script), whole)
        return [verdict if verdict.is_wrong_script else whole for verdict in alone]

    def alone(self, paragraphs: Sequence[str]) -> list[LanguageVerdict]:
        """Each paragraph on the evidence of all its own words."""
        if not self.filters:
            return [LanguageVerdict(_CERTAIN, "", is_short=False)] * len(paragraphs)
        spelled = list(map(self._in_model_spelling, paragraphs))
        words = all_words_for_langid(spelled, self._language.base)
        pieces = [_pieces(text) for text, _ in words]
        texts = [piece for own in pieces for piece in own]
        margins: list[tuple[float, str]] = []
        for start in range(0, len(texts), _BATCH):
            margins += zip(*self._margins(texts[start : start + _BATCH]), strict=True)
        verdicts, scored = [], zip(texts, margins, strict=True)
        for (_, common), own in zip(words, pieces, strict=True):
            # Names do not count, so that a list of them takes its neighbours' verdict.
            is_short = len(common[:SHORT].encode()) < SHORT
            found = [self._verdict(t, *score, is_short) for t, score in islice(scored, len(own))]
            verdicts.append(sorted(found, key=attrgetter("margin"))[len(found) // 2])
        return verdicts

    def _words(self, text: str) -> tuple[str, str]:
        return words_for_langid(self._in_model_spelling(text), self._language.base)

    def _in_model_spelling(self, text: str) -> str:
        """Repairs apply only where no proper letter is used: Uzbek's ў is not a Tajik ӯ."""
        if self._from_sera:
            return self._from_sera(text)
        if self._repair and self._repair.targets.isdisjoint(text):
            return self._repair(text)
        return text

    def _margins(self, texts: Sequence[str]) -> tuple[list[float], list[str]]:
        """The lead over the best rival, be it a known language or a neighbour's sample."""
        by_characters = self._has_sample and bool(self._neighbours or not self._own)
        likelihoods = self._profiles.likelihoods(texts, by_characters)
        own = np.hstack(
            (likelihoods.known[:, self._own], likelihoods.sampled[:, : self._has_sample])
        ).max(axis=1)
        if not self._own:
            own += likelihoods.gain[:, 0] - _USUAL_GAIN * np.array([len(text) for text in texts])
        over_known = own[:, None] - likelihoods.known
        over_known[:, self._own] = np.inf
        if self._has_sample:
            over_neighbours = likelihoods.refined[:, :1] - likelihoods.refined[:, 1:]
            over_known[:, self._outweighed] = np.inf
        else:
            over_neighbours = own[:, None] - likelihoods.sampled
        margins = np.hstack((over_known, over_neighbours))
        scale = np.sqrt([len(text.encode()) + 1 for text in texts])
        leads = margins.min(axis=1) / scale + _OWN_LANGUAGE_BIAS
        return leads.tolist(), self._rivals[margins.argmin(axis=1)].tolist()

    def _verdict(self, text: str, margin: float, rival: str, is_short: bool) -> LanguageVerdict:
        if not text:
            return LanguageVerdict(0, "", is_short)
        if (margin < SURE or self._scripts.named) and (
            verdict := self._by_script(text, rival if margin < 0 else "", is_short)
        ):
            return verdict
        markers = self._marker_score(text)
        if markers < -_MARKER_SHARE:
            rival = rival if margin < 0 else ""
            return LanguageVerdict(min(margin, -SURE), rival, is_short, has_foreign_markers=True)
        return LanguageVerdict(margin + SURE * (markers > _MARKER_SHARE), rival, is_short)

    def _by_script(self, text: str, rival: str, is_short: bool) -> LanguageVerdict | None:
        """The verdict, if the script alone gives one."""
        scripts, counts = self._scripts, count_scripts(text)
        only_named = scripts.named and not self._is_transliterated
        is_own = scripts.named.__contains__ if only_named else scripts.is_own
        foreign = sum(count for script, count in counts.items() if not is_own(script))
        main = max(counts, key=counts.__getitem__, default="")
        if foreign * 2 > counts.total():
            # Text that is yet to be transliterated may be in any script.
            may_be_own = self._is_transliterated or is_numbering(text)
            is_wrong = foreign >= _WRONG_SCRIPT_SHARE * counts.total() and not may_be_own
            return LanguageVerdict(-_CERTAIN, rival_in(main, rival), is_short, is_wrong)
        if main and is_own(main) and main not in scripts.learned and not self._is_transliterated:
            # No model has seen the language in this script, and so none can judge.
            return LanguageVerdict(SURE, "", is_short)
        return None

    def _marker_score(self, text: str) -> float:
        """The share of words with a marker of the language, less the share with a foreign one."""
        data = self._special_letters
        letters = chain(self._foreign_letters, data.own_letters)
        if not (data.own_words or data.foreign_words or any(map(text.__contains__, letters))):
            return 0
        words = text.split()
        own = _count_marked(words, data.own_words, frozenset(data.own_letters))
        return (own - _count_marked(words, data.foreign_words, self._foreign_letters)) / len(words)


def _count_marked(words: list[str], markers: list[str], letters: frozenset[str]) -> int:
    if not markers:
        return len(words) - sum(map(letters.isdisjoint, words))
    return sum(word in markers or not letters.isdisjoint(word) for word in words)


def _pieces(text: str) -> list[str]:
    """An odd number of them, of about equal length, cut at spaces where there are any."""
    if len(text) <= _PIECE:
        return [text]
    count = -(-len(text) // _PIECE) | 1
    cuts = (len(text) * number // count for number in range(1, count))
    at_spaces = (max(text.find(" ", cut, cut + SHORT), cut) for cut in cuts)
    return [text[start:end].strip() for start, end in pairwise([0, *at_spaces, len(text)])]
