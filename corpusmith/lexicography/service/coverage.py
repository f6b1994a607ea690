"""Words and an analyser side by side: coverage, unknown words, candidates and a speller."""

import logging
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain, islice
from pathlib import Path

from corpusmith.core.document import Paragraph
from corpusmith.core.errors import UsageError
from corpusmith.core.language import UNDETERMINED, Language, canonical_code
from corpusmith.core.view import Where
from corpusmith.lexicography.dictionary.candidates import Candidate, CandidateRanker
from corpusmith.lexicography.dictionary.unknown_words import UnknownWord, UnknownWords
from corpusmith.lexicography.dictionary.usage import Coverage, WordUsage, coverage
from corpusmith.lexicography.dictionary.word_kinds import WordKind
from corpusmith.lexicography.expansion.options import ExpansionModel, Ranking
from corpusmith.lexicography.service.dictionary import dismissed_words
from corpusmith.lexicography.service.running_text import corpus_usage, file_usage
from corpusmith.lexicography.spelling.autocorrect import correct_paragraph
from corpusmith.lexicography.spelling.error_model import error_model_of
from corpusmith.lexicography.spelling.hunspell_export import write_hunspell
from corpusmith.lexicography.spelling.known_words import forms_of, vocabulary_of
from corpusmith.lexicography.spelling.lexicon_gaps import check_gaps
from corpusmith.lexicography.spelling.speller import Speller, SpellerVocabulary
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.analysis import Source
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.learning.examples import guesser_from
from corpusmith.morphology.lexicons.lexicon import Lexicon
from corpusmith.morphology.load import builtin_source, grammar_path, open_sources
from corpusmith.morphology.service.analysers import corpus_analyser
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_lines
from corpusmith.text.tokens.rules import load_rules

logger = logging.getLogger(__name__)

MOST_GUESSED = 50_000
"""Only the most frequent unknown words are given candidates."""
_KNOWN_SAMPLE = 30_000


@dataclass(frozen=True)
class DoubtfulWord:
    """A word that the speller does not accept, with the likeliest suggestion first."""

    word: str
    count: int
    first_seen: str
    suggestions: list[str]


class LexiconTools:
    """The word counts of a corpus or a file, with the sources that analyse them.

    It shows them as they were when it was made. Making one reads every text, so keep it for as long
    as the store's revision is the same. Threads may share one.
    """

    def __init__(
        self,
        usage: WordUsage,
        sources: Sequence[Source],
        language: Language,
        dismissed: Collection[str] = (),
    ) -> None:
        self.usage = usage
        self.sources = sources
        self.language = language
        self._dismissed = dismissed

    @classmethod
    def of_corpus(
        cls,
        workspace: Workspace,
        analysers: Sequence[str] = (),
        where: Where | None = None,
        cleared: bool = False,
    ) -> "LexiconTools":
        """Without ``analysers``, the corpus's own, with its dictionary."""
        spec = None if analysers else corpus_analyser(workspace)
        sources = open_sources(spec.sources if spec else analysers, workspace.language)
        usage = corpus_usage(workspace, where, cleared)
        logger.info("Counted %d words, %d distinct", usage.counts.total(), len(usage.counts))
        return cls(usage, sources, workspace.language, dismissed_words(workspace))

    @classmethod
    def of_file(cls, path: Path | None, analysers: Sequence[str], code: str = "") -> "LexiconTools":
        """Without ``analysers``, the language's own; without a code, the analysers' language."""
        language = Language(canonical_code(code)) if code else None
        if language and not analysers and (grammar_path(language.code) or builtin_source(language)):
            analysers = [language.code]
        sources = open_sources(analysers, language)
        named = filter(None, (getattr(source, "language", None) for source in sources))
        language = language or next(named, Language(UNDETERMINED))
        return cls(file_usage(path, language) if path else WordUsage(), sources, language)

    @cached_property
    def analyser(self) -> Analyser:
        self._check_analyser()
        return Analyser(*self.sources, language=self.language)

    def coverage(self) -> Coverage:
        return coverage(self.usage, self._knows)

    def unknown_words(
        self,
        kind: WordKind | None = None,
        limit: int | None = None,
        foreign: Sequence[str] = ("en",),
    ) -> list[UnknownWord]:
        """The most frequent first. ``foreign`` names the languages that the texts borrow from."""
        words = self._unknown(_in_languages([c for c in foreign if c != self.language.base]))
        wanted = (word for word in words if kind in (None, word.kind) and self._is_open(word.word))
        return list(islice(wanted, limit))

    def candidates(self, limit: int | None = None) -> list[Candidate]:
        """New entries, the best attested first, and names after all other words."""
        return list(islice(self._candidates, limit))

    def candidates_for(self, word: str, limit: int | None = 3) -> list[Candidate]:
        """The entries of which an unknown word could be a form, the best attested first."""
        spellings = (word, self.language.lower(word), self.language.capitalise(word))
        return next(filter(None, (self._candidates.for_word(s, limit) for s in spellings)), [])

    def speller(self, typos: Path | None = None) -> Speller:
        self._check_analyser()
        return self._speller(typos)

    def doubtful_words(
        self, limit: int | None = None, typos: Path | None = None
    ) -> tuple[list[DoubtfulWord], int]:
        """The most frequent of the words that the speller does not accept, and how many in all."""
        speller, counts, first_seen = self.speller(typos), self.usage.counts, self.usage.first_seen
        doubtful = [word for word, _ in counts.most_common() if not speller.accepts(word)]
        words = []
        for word in doubtful[:limit]:
            suggestions = [each.word for each in speller.suggest(word)]
            words.append(DoubtfulWord(word, counts[word], first_seen.get(word, ""), suggestions))
        return words, len(doubtful)

    def check_can_correct(self, typos: Path | None = None) -> None:
        """Refuse if the analyser lacks so many words that corrections would spoil right ones."""
        check_gaps(self.usage.counts, self._knows, self.speller(typos).correction)

    def corrected_lines(self, path: Path, typos: Path | None = None) -> Iterator[str]:
        """A file's lines, with their sure misspellings corrected."""
        correction = cache(self.speller(typos).correction)
        return (correct_paragraph(Paragraph(line), correction).text for line in read_lines(path))

    @cached_property
    def lower_case_counts(self) -> Counter[str]:
        counts: Counter[str] = Counter()
        for word, count in self.usage.counts.items():
            counts[self.language.lower(word)] += count
        return counts

    def expand(self, size: int, model: ExpansionModel, ranking: Ranking) -> list[str]:
        """Likely words that the text does not have, the likeliest first."""
        from corpusmith.lexicography.expansion.vocabulary import Expander

        return Expander(self.lower_case_counts).expand(size, model, ranking)

    def write_hunspell(self, base: Path, forms_a_stem: int, typos: Path | None = None) -> int:
        """The forms that can be listed, and the text's own that the analyser knows."""
        readings = ((word, self.analyser.analyse(word, guess=False)) for word in self.usage.counts)
        attested = [
            (word if found[0].lemma[:1].isupper() else self.language.lower(word), found[0].lemma)
            for word, found in readings
            if found
        ]
        listed = (pair for source in self.sources for pair in forms_of(source, forms_a_stem))
        return write_hunspell(base, chain(attested, listed), error_model_of(self.language, typos))

    def _speller(self, typos: Path | None = None) -> Speller:
        error_model = error_model_of(self.language, typos)
        return Speller(self._vocabulary, self.usage.counts, self.language, error_model)

    def _check_analyser(self) -> None:
        if not self.sources:
            raise UsageError(
                "There is no analyser to judge the words by. Name a language, a grammar or a "
                'lexicon with --analyser, or give a corpus words with "corpusmith lexicon import".'
            )

    @cached_property
    def _vocabulary(self) -> SpellerVocabulary:
        return corpus_vocabulary(self.sources, self.language)

    def _knows(self, word: str) -> bool:
        return self._vocabulary.knows(word)

    def _is_open(self, word: str) -> bool:
        return self.language.lower(word) not in self._dismissed

    def _unknown(self, is_foreign: Callable[[str], bool]) -> UnknownWords:
        return UnknownWords(self.usage, self._knows, self._speller(), is_foreign)

    @cached_property
    def _candidates(self) -> CandidateRanker:
        counts = self._unknown(lambda _word: False).counts()
        unknown = Counter({w: n for w, n in counts.most_common(MOST_GUESSED) if self._is_open(w)})
        known = (word for word, _ in self.usage.counts.most_common() if self._knows(word))
        grammar = next((each for each in self.sources if isinstance(each, Grammar)), None)
        # A lexicon cannot guess, but rules can be learned from it that do.
        lexicons = [each for each in self.sources if isinstance(each, Lexicon)]
        guessers = filter(None, map(guesser_from, lexicons[:1]))
        analyser = Analyser(*self.sources or [Lexicon.of([])], *guessers, language=self.language)
        hosts = {word: lexicons[0].host(word) for word in unknown} if lexicons else {}
        return CandidateRanker(analyser, unknown, islice(known, _KNOWN_SAMPLE), grammar, hosts)


def corpus_vocabulary(sources: Sequence[Source], language: Language) -> SpellerVocabulary:
    """What the sources know, with the abbreviations that the tokeniser knows."""
    rules = load_rules(language)
    return vocabulary_of(sources, language, (*rules.abbreviations, *rules.titles))


def _in_languages(codes: Sequence[str]) -> Callable[[str], bool]:
    @cache
    def is_foreign(word: str) -> bool:
        from simplemma import is_known

        try:
            return any(is_known(word, code) for code in codes)
        except ValueError:
            raise UsageError(f"There is no word list for one of: {', '.join(codes)}.") from None

    return is_foreign
