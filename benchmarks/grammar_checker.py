"""Precision and recall of the North Sami rules, on case errors planted in treebank sentences.

In five folds of the whole treebank, each fold is checked with a tagger trained on the others.
An error puts, for the genitive beside an adposition, another case of the same noun or pronoun that
the treebank has and never tags as genitive or accusative. Every unchanged sentence is checked too.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator

from common import SHARED

from corpusmith.core.language import Language
from corpusmith.morphology.analysis import parse_feats
from corpusmith.tagging.constraints.grammar_checker import RULES_FILE, GrammarChecker
from corpusmith.tagging.gold.evaluation import make_folds
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.training_config import TrainingConfig
from corpusmith.text.conllu import ConlluRow

SAMI = Language("se")
NOMINAL = ("NOUN", "PROPN", "PRON")


def wrong_forms(rows: list[ConlluRow]) -> dict[tuple, list[str]]:
    genitives = {row.form.lower() for row in rows if case(row) in ("Gen", "Acc")}
    forms = defaultdict(set)
    for row in rows:
        if case(row) and row.form.lower() not in genitives:
            forms[cell(row)].add(row.form.lower())
    return {key: sorted(found) for key, found in forms.items()}


def case(row: ConlluRow) -> str | None:
    return parse_feats(row.feats).get("Case") if row.upos in NOMINAL else None


def cell(row: ConlluRow) -> tuple:
    """A word's lemma and features, but for its case."""
    return row.lemma, row.upos, *(pair for pair in row.feats.split("|") if "Case=" not in pair)


def planted(
    words: list[ConlluRow], forms: dict, chance: random.Random
) -> Iterator[tuple[list[ConlluRow], int]]:
    for adposition in words:
        if adposition.upos == "ADP" and adposition.deprel == "case":
            at = int(adposition.head) - 1
            if case(words[at]) == "Gen" and cell(words[at]) in forms:
                form = chance.choice(forms[cell(words[at])])
                wrong = ConlluRow(words[at].id, form.title() if words[at].form.istitle() else form)
                yield [*words[:at], wrong, *words[at + 1 :]], at


def main() -> None:
    folder = SHARED / "data/treebanks/sme_giella"
    sentences = read_gold(folder / "train.conllu.gz") + read_gold(folder / "dev.conllu.gz")
    forms = wrong_forms([row for sentence in sentences for row in sentence.words])
    folds, chance, counts = make_folds(sentences, 5), random.Random(0), Counter()
    for fold in folds:
        model = TrainingConfig(SAMI).train(
            [each for other in folds if other is not fold for each in other]
        )
        checker = GrammarChecker(SAMI.data_file(RULES_FILE), SAMI, model, None)
        correct = [sentence.words for sentence in fold]
        errors = [(*each, words) for words in correct for each in planted(words, forms, chance)]
        counts["planted"] += len(errors)
        counts["alarms in correct text"] += len(list(checker.check(correct)))
        for finding in checker.check([wrong for wrong, _, _ in errors]):
            _, at, words = errors[finding.sentence]
            counts["found" if finding.token == at else "alarms beside errors"] += 1
            if finding.token == at and finding.suggestions:
                counts["with a suggestion"] += 1
                counts["rightly corrected"] += finding.suggestions[0] == words[at].form
    alarms = counts["alarms in correct text"] + counts["alarms beside errors"]
    print(f"{len(sentences):,} sentences;", ", ".join(f"{n} {name}" for name, n in counts.items()))
    print(f"Precision {100 * counts['found'] / (counts['found'] + alarms):.1f}%")
    print(f"Recall {100 * counts['found'] / counts['planted']:.1f}%")


if __name__ == "__main__":
    main()
