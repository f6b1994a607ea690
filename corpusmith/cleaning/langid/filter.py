"""The language filter: decides for each paragraph whether it is in the corpus language.

1. The paragraph is lower-cased, and loses its names, numbers and addresses.

2. It is scored by py3langid's naive Bayes model of byte n-grams (Lui and Baldwin 2012), in which
each of the user's samples is one more language. Between the corpus language's sample and those of
its neighbours, character n-gram models count too.

3. Its margin is the lead in log-likelihood of the corpus language over the best rival, divided by
the square root of its length in bytes, plus a small bias towards keeping it.

4. A foreign script or foreign marker letters and words override the margin; the language's own
markers raise it.

5. Short and doubtful paragraphs, headings and tables take the verdict of the nearest reliable
paragraphs. If none is reliable, the text is scored as a whole.

A language with neither a sample nor a built-in model is not filtered, and ``advice`` says so.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from corpusmith.cleaning.langid.config import LanguageFilterConfig
from corpusmith.cleaning.langid.profiles import LanguageProfiles, normalise_for_langid
from corpusmith.cleaning.langid.samples import neighbour_sample, own_sample
from corpusmith.cleaning.respelling.rules import repair_rules
from corpusmith.cleaning.respelling.transliteration import load_scheme
from corpusmith.cleaning.special_letters import special_letters_of
from corpusmith.core.language import Language
from corpusmith.text.alphabets import letters_of, script_of
from corpusmith.text.char_ngrams import Floats

__all__ = ["LanguageFilter", "LanguageFilterConfig", "LanguageVerdict", "load_filter"]

_SHORT = 20
"""In bytes of UTF-8, which count a syllable or an ideograph for more than a letter."""
_OWN_LANGUAGE_BIAS = 0.25
_SURE = 0.75
_CLEAR = 2.0
_FIRST_PASS_CHARACTERS = 100
"""Characters that settle most paragraphs; only those that are not clear are read further."""
_CERTAIN = 100.0
_USUAL_GAIN = 0.2
"""Per character. A sample's own language nearly always gains more, and unrelated ones less."""
_MARKER_SHARE = 0.06
_LONG_HEADING = 40
_BATCH = 512


@dataclass(frozen=True)
class LanguageVerdict:
    """Whether one paragraph is in the corpus language, and how clearly."""

    margin: float
    """Positive for the corpus language. It grows slowly with the length of the text."""
    rival: str
    """The code of the likeliest other language; empty if it is not known."""
    is_short: bool

    @property
    def is_own(self) -> bool:
        return self.margin >= 0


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
        self._foreign_letters = set(
            self._special_letters.foreign_letters + config.foreign_letters.lower()
        )
        self._wanted = self.filters = config.wanted
        if not config.wanted:
            return
        own = own_sample(config)
        self._has_sample = own is not None
        self._neighbours = [neighbour_sample(path) for path in config.neighbours]
        self._profiles = LanguageProfiles([own, *self._neighbours] if own else self._neighbours)
        known = self._profiles.known
        self._alike = known.alike(language.base)
        self._own = [c for code in (language.base, *self._alike) for c in known.columns_of(code)]
        self.filters = bool(own or self._own)
        self._scripts = set(map(script_of, letters_of(language)))
        self._only_script = bool(self._scripts & set(language.code.split("-")))
        self._only_script &= not config.transliterate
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
        self, paragraphs: Sequence[str], kinds: Sequence[str] = ()
    ) -> list[LanguageVerdict]:
        """Headings, tables, and short or doubtful paragraphs, take their neighbours' verdict."""
        alone = self.alone(paragraphs)
        kinds = kinds or [""] * len(alone)
        sure = list(map(_if_reliable, alone, kinds, paragraphs))
        if not any(sure):
            return self.alone([" ".join(paragraphs)], limit=4000) * len(alone)
        before, after = _fill_forward(sure), _fill_forward(sure[::-1])[::-1]
        return [
            _verdict_in_context(*found) for found in zip(alone, kinds, before, after, strict=True)
        ]

    def alone(self, paragraphs: Sequence[str], limit: int = 360) -> list[LanguageVerdict]:
        """Each paragraph on its own evidence, taken from its first ``limit`` characters."""
        if not self.filters:
            return [LanguageVerdict(_CERTAIN, "", is_short=False)] * len(paragraphs)
        verdicts: list[LanguageVerdict] = []
        for start in range(0, len(paragraphs), _BATCH):
            batch = paragraphs[start : start + _BATCH]
            texts = [normalise_for_langid(self._in_model_spelling(text[:limit])) for text in batch]
            margins, rivals = self._margins([text[:_FIRST_PASS_CHARACTERS] for text in texts])
            unclear = [
                n
                for n, t in enumerate(texts)
                if len(t) > _FIRST_PASS_CHARACTERS and abs(margins[n]) < _CLEAR
            ]
            if unclear:
                margins[unclear], rivals[unclear] = self._margins([texts[n] for n in unclear])
            verdicts += map(
                self._verdict, texts, margins.tolist(), rivals.tolist(), map(_is_short, batch)
            )
        return verdicts

    def _in_model_spelling(self, text: str) -> str:
        """Repairs apply only where no proper letter is used: Uzbek's ў is not a Tajik ӯ."""
        if self._from_sera:
            return self._from_sera(text)
        if self._repair and self._repair.targets.isdisjoint(text):
            return self._repair(text)
        return text

    def _margins(self, texts: Sequence[str]) -> tuple[Floats, NDArray[np.object_]]:
        """The lead over the best rival, be it a known language or a neighbour's sample."""
        known, likelihoods = self._profiles.known, self._profiles.likelihoods(texts)
        own = np.c_[
            likelihoods.known[:, self._own], likelihoods.sampled[:, : self._has_sample]
        ].max(axis=1)
        if not self._own:
            own += likelihoods.gain[:, 0] - _USUAL_GAIN * np.array([len(text) for text in texts])
        over_known = own[:, None] - likelihoods.known
        over_known[:, self._own] = np.inf
        if self._has_sample:
            over_neighbours = likelihoods.refined[:, :1] - likelihoods.refined[:, 1:]
            for neighbour in self._neighbours:
                over_known[:, known.columns_of(neighbour.code)] = np.inf
        else:
            over_neighbours = own[:, None] - likelihoods.sampled
        margins = np.c_[over_known, over_neighbours]
        codes = [*known.codes, *(neighbour.code for neighbour in self._neighbours)]
        scale = np.sqrt([len(text.encode()) + 1 for text in texts])
        best = np.array(codes, object)[margins.argmin(axis=1)]
        return margins.min(axis=1) / scale + _OWN_LANGUAGE_BIAS, best

    def _verdict(self, text: str, margin: float, rival: str, is_short: bool) -> LanguageVerdict:
        if not text:
            return LanguageVerdict(0, "", is_short)
        if self._scripts and (margin < _SURE or self._only_script):
            letters = filter(str.isalpha, text[:: len(text) // 24 + 1])
            scripts = [script_of(letter) in self._scripts for letter in letters]
            if scripts.count(False) > scripts.count(True):
                return LanguageVerdict(-_CERTAIN, rival if margin < -_SURE else "", is_short)
        markers = self._marker_score(text)
        if markers < -_MARKER_SHARE:
            return LanguageVerdict(min(margin, -_SURE), rival if margin < 0 else "", is_short)
        return LanguageVerdict(margin + _SURE * (markers > _MARKER_SHARE), rival, is_short)

    def _marker_score(self, text: str) -> float:
        """The share of words with a marker of the language, less the share with a foreign one."""
        data, words = self._special_letters, text.split()
        if not (self._foreign_letters or data.own_letters or data.own_words or data.foreign_words):
            return 0
        own_letters = set(data.own_letters)
        own = sum(w in data.own_words or not own_letters.isdisjoint(w) for w in words)
        other = sum(
            w in data.foreign_words or not self._foreign_letters.isdisjoint(w) for w in words
        )
        return (own - other) / len(words)


def _is_short(paragraph: str) -> bool:
    """Names and numbers do not count, so that a list of either takes its neighbours' verdict."""
    start = paragraph[:200]
    words = (start.lower() if start.isupper() else start[:1].lower() + start[1:]).split()
    common_words = [word for word in words if word[0].isalpha() and not word[0].isupper()]
    return len(" ".join(common_words).encode()) < _SHORT


def _if_reliable(verdict: LanguageVerdict, kind: str, paragraph: str) -> LanguageVerdict | None:
    """The verdict, if it is firm enough to be lent to doubtful paragraphs beside it."""
    if verdict.margin >= 2 * _SURE and len(paragraph.encode()) >= _SHORT:
        # Names make a line look foreign by chance, but hardly ever this native.
        return verdict
    if kind == "head":
        is_sure = abs(verdict.margin) >= 2 * _SURE and len(paragraph) >= _LONG_HEADING
    else:
        is_sure = abs(verdict.margin) >= _SURE and kind != "table"
    return verdict if is_sure and not verdict.is_short else None


def _fill_forward(verdicts: Sequence[LanguageVerdict | None]) -> list[LanguageVerdict | None]:
    """Each gap takes the last verdict before it."""
    last = None
    return [last := verdict or last for verdict in verdicts]


def _verdict_in_context(
    own: LanguageVerdict, kind: str, before: LanguageVerdict | None, after: LanguageVerdict | None
) -> LanguageVerdict:
    if before and after and before.is_own != after.is_own and kind != "head":
        return before if own.is_own == before.is_own else after
    return after or before or own
