"""The one front to grammars, full-form lexicons and learned rules."""

import unicodedata
from collections.abc import Iterator
from os import PathLike

from corpusmith.core.errors import UsageError
from corpusmith.core.language import UNDETERMINED, Language, canonical_code
from corpusmith.morphology.analysis import Analysis, Source, parse_feats
from corpusmith.morphology.loading import language_of, open_sources

LONGEST_WORD = 100


class Analyser:
    """Analyses and generates words. Threads may share one.

    Each source is a language code, such as ``"tr"``, or the path of a grammar or a lexicon.
    Several are chained: the first that knows a word answers, and only if none does is it guessed.
    ``language`` decides the casing; by default it is that of the first source that names one.
    """

    def __init__(
        self, *sources: str | PathLike[str] | Source, language: str | Language | None = None
    ) -> None:
        if not sources:
            raise UsageError("An analyser needs a language code, or a grammar or lexicon file.")
        self._sources: list[Source] = []
        for source in sources:
            is_name = isinstance(source, str | PathLike)
            self._sources += open_sources(source) if is_name else [source]  # type: ignore[arg-type,list-item]
        if isinstance(language, str):
            language = Language(canonical_code(language))
        self._language = language or language_of(self._sources) or Language(UNDETERMINED)

    def analyse(self, word: str, *, guess: bool = True) -> list[Analysis]:
        """The word's readings, the preferred one first. A capital may be the sentence's."""
        if not word or len(word) > LONGEST_WORD:
            return []
        spellings = self._spellings(unicodedata.normalize("NFC", word))
        for source in self._sources:
            if found := [each for spelling in spellings for each in source.lookup(spelling)]:
                return list(dict.fromkeys(found))
        for source in self._sources if guess else ():
            if found := [each for spelling in spellings for each in source.guess(spelling)]:
                return list(dict.fromkeys(found))
        return []

    def generate(self, lemma: str, upos: str = "", feats: str = "") -> list[str]:
        """The forms that have these features and the fewest others."""
        forms = list(self._matching(lemma, upos, feats))
        sizes = [len(parse_feats(analysis.feats)) for _, analysis in forms]
        fewest = min(sizes, default=0)
        plainest = (form for (form, _), size in zip(forms, sizes, strict=True) if size == fewest)
        return list(dict.fromkeys(plainest))

    def paradigm(self, lemma: str, upos: str = "", feats: str = "") -> list[tuple[str, Analysis]]:
        """Every inflected form of the lemma that has these features, with its reading."""
        return list(dict.fromkeys(self._matching(lemma, upos, feats)))

    def _matching(self, lemma: str, upos: str, feats: str) -> Iterator[tuple[str, Analysis]]:
        wanted = parse_feats(feats).items()
        for source in self._sources:
            for form, analysis in source.forms(lemma, upos, feats):
                if upos in ("", analysis.upos) and wanted <= parse_feats(analysis.feats).items():
                    yield form, analysis

    def _spellings(self, word: str) -> list[str]:
        lower = self._language.lower(word)
        if lower == word:
            return [word]
        capitalised = [self._language.capitalise(lower)] if word.isupper() else []
        return list(dict.fromkeys([lower, *capitalised, word]))
