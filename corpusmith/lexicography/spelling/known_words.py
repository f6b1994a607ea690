"""The words that an analyser's sources know, as far as they can be listed."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import islice

from corpusmith.core.language import Language
from corpusmith.lexicography.spelling.speller import SpellerVocabulary
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.analysis import Source
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.lexicons.formats.nchlt import parse_morphs
from corpusmith.morphology.lexicons.hunspell import Hunspell
from corpusmith.morphology.lexicons.lexicon import Lexicon
from corpusmith.text.conllu import UPOS

MOST_LISTED = 1_000_000
"""A larger lexicon is not searched, but asked about spellings, as a grammar is."""
_REMEMBERED = 500_000


def vocabulary_of(
    sources: Sequence[Source], language: Language, abbreviations: Collection[str] = ()
) -> SpellerVocabulary:
    if not sources:
        return SpellerVocabulary(lambda _word: False, (), True, abbreviations)
    analyser = Analyser(*sources, language=language)
    listed: list[str] = []
    is_complete = True
    for source in sources:
        if isinstance(source, Lexicon) and source.count_forms() <= MOST_LISTED:
            listed += source.words()
            is_complete &= not source.compiled.clitics
        else:
            is_complete = False
            listed += _headwords(source)
    knows = lru_cache(_REMEMBERED)(lambda word: bool(analyser.analyse(word, guess=False)))

    def is_compound(word: str) -> bool:
        readings = analyser.analyse(word, guess=False)
        stems = (sum(m.label in UPOS for m in parse_morphs(each.morphs)) for each in readings)
        return min(stems, default=0) > 1

    return SpellerVocabulary(knows, listed, is_complete, abbreviations, is_compound)


def forms_of(source: Source, forms_a_stem: int) -> Iterator[tuple[str, str]]:
    """Forms with their lemmas: all of a lexicon's, and the plainest of each stem of a grammar."""
    if isinstance(source, Lexicon):
        yield from (entry[:2] for entry in source.entries())
    elif isinstance(source, Grammar):
        for stem in source.stems():
            if stem.upos == "PROPN":
                # Names outnumber all other stems, and few of their forms are ever written.
                yield stem.lemma, stem.lemma
                continue
            yield from (
                (form, stem.lemma) for form, _ in islice(source.inflect(stem), forms_a_stem)
            )


def _headwords(source: Source) -> list[str]:
    if isinstance(source, Grammar):
        return [stem.lemma for stem in source.stems()]
    if isinstance(source, Lexicon):
        return list(islice(source.lemmas(), MOST_LISTED))
    return list(source.words()) if isinstance(source, Hunspell) else []
