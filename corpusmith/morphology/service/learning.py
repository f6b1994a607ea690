"""Makes analysers from users' files: compiled lexicons, affix rules and grammars."""

import logging
from collections.abc import Iterable, Sequence
from pathlib import Path

from corpusmith.cleaning.respelling.transliteration import load_scheme
from corpusmith.core.files import write_atomically
from corpusmith.core.language import Language
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.learning.examples import read_examples
from corpusmith.morphology.learning.grammar_text import grammar_text
from corpusmith.morphology.learning.induction import is_usable, learn_rules
from corpusmith.morphology.learning.morphotactics import Morphotactics, analysed_words, observe
from corpusmith.morphology.learning.rule_files import Rules, write_rules
from corpusmith.morphology.lexicons.compiler import save_compiled
from corpusmith.morphology.lexicons.formats.detect import compile_files
from corpusmith.morphology.lexicons.formats.nchlt import SegmentedWord, read_segmented
from corpusmith.morphology.lexicons.lexicon import Lexicon

logger = logging.getLogger(__name__)


def write_compiled_lexicon(
    files: Sequence[Path], out: Path, language: Language, encoding: str | None = None
) -> Lexicon:
    compiled = compile_files(files, language, encoding)
    save_compiled(compiled, out)
    logger.info("Compiled %d entries to %s", compiled.entries, out)
    return Lexicon(compiled)


def write_learned_rules(
    examples: Path, out: Path, language: Language, vowels: str = "", scheme: str | None = None
) -> tuple[Rules, int]:
    """Return the rules, and how many examples could not be used.

    ``scheme`` names a transliteration that shows the vowels of a syllabary.
    """
    transliterate = load_scheme(scheme) if scheme else None
    given = list(read_examples(examples, language))
    rules = learn_rules(given, vowels, transliterate)
    write_rules(rules, out)
    logger.info("Learned %d affix rules from %d examples", len(rules.affixes), len(given))
    return rules, sum(not is_usable(example) for example in given)


def grammar_from_file(source: Path, out: Path, language: Language, least: int) -> Morphotactics:
    """Write the grammar of a file of words with labelled morphemes."""
    return _write_grammar(read_segmented(source), out, language, least)


def grammar_from_analyses(
    words: Iterable[str], analyser: Analyser, out: Path, language: Language, least: int
) -> Morphotactics:
    """Write the grammar of words as an analyser divides them."""
    return _write_grammar(analysed_words(words, analyser), out, language, least)


def _write_grammar(
    words: Iterable[SegmentedWord], out: Path, language: Language, least: int
) -> Morphotactics:
    seen = observe(words, language)
    write_atomically(out, grammar_text(seen, language, least))
    logger.info("Extracted a grammar from %d analyses; %d were skipped", seen.words, seen.skipped)
    return seen
