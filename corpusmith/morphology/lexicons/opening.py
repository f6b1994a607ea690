"""Opens any analyser that is not a grammar."""

from collections.abc import Sequence
from importlib.util import find_spec
from itertools import chain
from pathlib import Path

from corpusmith.core.language import Language
from corpusmith.morphology.analysis import Source
from corpusmith.morphology.learning.rule_analyser import RuleAnalyser
from corpusmith.morphology.learning.rule_files import HEADING, read_rules
from corpusmith.morphology.lexicons import compiler as compiling
from corpusmith.morphology.lexicons.formats.apertium import read_equivalents
from corpusmith.morphology.lexicons.formats.detect import read_all_entries
from corpusmith.morphology.lexicons.formats.rows import first_bytes
from corpusmith.morphology.lexicons.hunspell import Hunspell
from corpusmith.morphology.lexicons.icelandic import PREFERENCES_FILE, Islenska
from corpusmith.morphology.lexicons.lexicon import Lexicon
from corpusmith.morphology.lexicons.transducers import LookupProgram, Lttoolbox


def open_lexicon(path: Path, language: Language | None = None) -> Source:
    """A source file is compiled in memory each time; compile a large one once."""
    start, suffix = first_bytes(path), path.suffix.lower()
    if start.startswith(compiling.MAGIC):
        return Lexicon(compiling.load_compiled(path))
    if start.startswith(b"HFST\0"):
        return LookupProgram.hfst(path, language)
    if start.startswith(b"##foma-net"):
        return LookupProgram.foma(path, language)
    if start.startswith(b"LTTB"):
        return Lttoolbox(path, language)
    if suffix == ".rules" or start.startswith(HEADING.encode()):
        return RuleAnalyser(read_rules(path))
    if suffix in (".dic", ".aff"):
        return Hunspell(path, language)
    return Lexicon(compile_files([path], language))


def compile_files(
    paths: Sequence[Path], language: Language | None = None, encoding: str | None = None
) -> compiling.Compiled:
    equivalents = {
        letter: others for path in paths for letter, others in read_equivalents(path).items()
    }
    entries = chain.from_iterable(read_all_entries(path, language, encoding) for path in paths)
    return compiling.compile_entries(entries, equivalents)


def builtin_source(language: Language) -> Source | None:
    """The analyser that an installed package has for a language that lacks a grammar."""
    if language.data_file(PREFERENCES_FILE) and find_spec("islenska"):
        return Islenska(language)
    return None
