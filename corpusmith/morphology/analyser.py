"""``Analyser``, through which grammars, full-form lexicons and learned rules are all used."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from os import PathLike
from typing import NamedTuple

from corpusmith.core.errors import UsageError
from corpusmith.core.language import UNDETERMINED, Language, canonical_code
from corpusmith.morphology.analysis import LONGEST_WORD, Analysis, Source, parse_feats, spellings
from corpusmith.morphology.load import open_sources

_Lookup = Callable[[str], Sequence[Analysis]]


class Stage(NamedTuple):
    """One try at a word. Every source looks it up before any guesses."""

    source: Source
    guesses: bool
    lookup: _Lookup


class Analyser:
    """Analyses and generates words. Threads may share one.

    Each source is a language code, such as ``"tr"``, or the path of a grammar or a lexicon.
    Several are chained: the first that knows a word answers, and only if none does is it guessed.
    A stem list adds its stems to the grammar before it. ``language`` decides the casing; by
    default it is that of the first source that names one.
    """

    def __init__(
        self, *sources: str | PathLike[str] | Source, language: str | Language | None = None
    ) -> None:
        if not sources:
            raise UsageError("An analyser needs a language code, or a grammar or lexicon file.")
        if isinstance(language, str):
            language = Language(canonical_code(language))
        self._sources = open_sources(sources, language)
        named = (getattr(source, "language", None) for source in self._sources)
        self._language = language or next(filter(None, named), Language(UNDETERMINED))
        self._stages = [
            Stage(
                each, guesses, self._case_insensitive(each, each.guess if guesses else each.lookup)
            )
            for guesses in (False, True)
            for each in self._sources
        ]

    def analyse(self, word: str, *, guess: bool = True) -> list[Analysis]:
        """The word's readings, the preferred one first. A capital may be the sentence's."""
        if not 0 < len(word) <= LONGEST_WORD:
            return []
        word = unicodedata.normalize("NFC", word)
        for _, guesses, lookup in self._stages:
            if (guess or not guesses) and (found := lookup(word)):
                return list(found)
        return []

    def stem(self, word: str) -> str:
        """A key for search that the forms of a word share: its preferred lemma, in lower case."""
        readings = self.analyse(word)
        return self._language.lower(readings[0].lemma if readings else word)

    def generate(self, lemma: str, upos: str = "", feats: str = "") -> list[str]:
        """The forms with exactly these features or, failing those, the plainest that have them."""
        wanted = len(parse_feats(feats))
        ranked = []
        for form, analysis in self._matching(lemma, upos, feats, only_plain=True):
            others = len(parse_feats(analysis.feats)) - wanted
            affixes = analysis.morphs.count("+") if others else -1
            ranked.append(((affixes, 0 if affixes else others), form))
        best = min(ranked, default=(None,))[0]
        return list(dict.fromkeys(form for rank, form in ranked if rank == best))

    def paradigm(
        self, lemma: str, upos: str = "", feats: str = "", *, limit: int | None = None
    ) -> list[tuple[str, Analysis]]:
        """Every inflected form of the lemma that has these features, with its reading.

        With ``limit``, only the first ones are worked out.
        """
        forms: dict[tuple[str, Analysis], None] = {}
        for form in self._matching(lemma, upos, feats):
            if len(forms) == limit:
                break
            forms[form] = None
        return list(forms)

    def _matching(
        self, lemma: str, upos: str, feats: str, only_plain: bool = False
    ) -> Iterator[tuple[str, Analysis]]:
        wanted = parse_feats(feats).items()
        lemma = unicodedata.normalize("NFC", lemma)
        guesses: list[tuple[str, Analysis]] = []
        is_known = False
        for source in self._sources:
            forms = getattr(source, "plain_forms", source.forms) if only_plain else source.forms
            for form, analysis in forms(lemma, upos, feats):
                if upos in ("", analysis.upos) and wanted <= parse_feats(analysis.feats).items():
                    if analysis.guessed:
                        guesses.append((form, analysis))
                    else:
                        is_known = True
                        yield form, analysis
        if not is_known:
            yield from guesses

    def _case_insensitive(self, source: Source, lookup: _Lookup) -> _Lookup:
        if getattr(source, "knows_capitals", False):
            return lookup
        language = self._language

        def in_any_case(word: str) -> Sequence[Analysis]:
            if word.islower():
                found = lookup(word)
            else:
                found = [
                    each for spelling in spellings(word, language) for each in lookup(spelling)
                ]
            # Readings may differ only in the casing of their parts; the last has the word's own.
            return found if len(found) < 2 else list({each[:-1]: each for each in found}.values())

        return in_any_case
