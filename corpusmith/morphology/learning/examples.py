"""Examples to learn rules from: a table of word, lemma or stem, root and features, or a lexicon."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from corpusmith.core.language import Language
from corpusmith.morphology.learning.affixes import Example
from corpusmith.morphology.learning.induction import learn_rules
from corpusmith.morphology.learning.rule_analyser import RuleAnalyser
from corpusmith.morphology.lexicons.formats.detect import lexicon_format, read_entries
from corpusmith.morphology.lexicons.formats.wordlists import entry_maker, read_records
from corpusmith.morphology.lexicons.lexicon import Lexicon
from corpusmith.text.alphabets import code_page

_SAMPLE = 3000


def read_examples(path: Path, language: Language | None = None) -> Iterator[Example]:
    """Without a lemma, the rules lead to the stem, or else to the root."""
    encoding = code_page(path, language)
    if lexicon_format(path, encoding) != "table":
        yield from (Example(*entry[:4]) for entry in read_entries(path, language))
        return
    entry_of = entry_maker(language)
    for _, record in read_records(path, language, encoding):
        entry, stem, root = entry_of(record), record.get("stem", ""), record.get("root", "")
        lemma = record.get("lemma") or stem or root or entry.lemma
        yield Example(entry.form, lemma, entry.upos, entry.feats, stem, root)


def guesser_from(lexicon: Lexicon) -> RuleAnalyser | None:
    """Rules learned from an even sample of a lexicon; None if it inflects nothing."""
    sample = islice(lexicon.entries(), 0, None, lexicon.compiled.entries // _SAMPLE + 1)
    examples = [Example(*entry[:4]) for entry in sample if entry.form.isalpha()]
    if all(example.word == example.lemma for example in examples):
        return None
    return RuleAnalyser(learn_rules(examples), only_guesses=True)
