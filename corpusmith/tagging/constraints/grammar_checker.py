"""A grammar checker: a Constraint Grammar marks errors with ``&`` tags; a table explains them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from corpusmith.core.document import MISSING
from corpusmith.core.language import Language
from corpusmith.core.settings.toml import read_toml
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.analysis import Analysis, format_feats, parse_feats
from corpusmith.tagging.constraints.disambiguation import as_reading
from corpusmith.tagging.constraints.vislcg import Cohort, Reading, apply_grammar
from corpusmith.tagging.labellers import fallback_reading
from corpusmith.tagging.model.labeller import ModelLabeller
from corpusmith.text.conllu import ConlluRow

RULES_FILE = "check.cg3"
_LEAST_PROBABILITY = 0.05
_CORRECT = "&corr-"
"""Such a tag marks a construction as right, for later rules to see."""


@dataclass(frozen=True)
class Explanation:
    message: str
    feats: str = ""
    """The features that the corrected word has in place of its own."""


@dataclass(frozen=True)
class _Explanations:
    errors: dict[str, Explanation] = field(default_factory=dict)


class Finding(NamedTuple):
    sentence: int
    token: int
    """Both from 0."""
    error: str
    message: str
    suggestions: list[str]


class _Candidate(NamedTuple):
    analysis: Analysis
    reading: Reading


class GrammarChecker:
    """Readings come from the analyser and the model; with neither, from the text's own tags."""

    def __init__(
        self,
        rules: Path,
        language: Language,
        model: ModelLabeller | None,
        analyser: Analyser | None,
    ) -> None:
        self._rules, self.language, self.model, self._analyser = rules, language, model, analyser
        table = rules.parent / f"{rules.stem}.toml"
        self._explanations = read_toml(table, _Explanations).errors if table.is_file() else {}
        self._forms = _known_forms(model) if model else {}
        self.has_readings = bool(model or analyser)

    def check(self, sentences: Sequence[Sequence[ConlluRow]]) -> Iterator[Finding]:
        rows = [row for sentence in sentences for row in sentence]
        ends = list(accumulate(map(len, sentences)))
        candidates = list(map(self._candidates, rows, self._chosen(rows, ends)))
        each_word = iter(candidates)
        cohorts = [
            [Cohort(row.form, [each.reading for each in next(each_word)]) for row in sentence]
            for sentence in sentences
        ]
        places = [(number, at) for number, each in enumerate(sentences) for at in range(len(each))]
        for at, remaining in enumerate(apply_grammar(self._rules, cohorts)):
            marked = defaultdict(list)
            for reading, tags in remaining.items():
                for tag in tags:
                    if not tag.startswith(_CORRECT):
                        marked[tag[1:]].append(candidates[at][reading].analysis)
            for error, analyses in marked.items():
                explanation = self._explanations.get(error, Explanation(error))
                suggestions = self._suggest(rows[at].form, analyses, explanation.feats)
                yield Finding(*places[at], error, explanation.message, suggestions)

    def _chosen(self, rows: list[ConlluRow], ends: list[int]) -> list[Analysis | None]:
        if not self.model:
            return [None if row.upos == MISSING else Analysis(*row[2:4], row.feats) for row in rows]
        found = self.model.label_parts([row.form for row in rows], ends)
        columns = (found.get(name, [MISSING] * len(rows)) for name in ("lemma", "upos", "feats"))
        return [Analysis(*values) for values in zip(*columns, strict=True)]

    def _candidates(self, row: ConlluRow, chosen: Analysis | None) -> list[_Candidate]:
        """Every likely reading: a tagger trusts the context, which is just what may be wrong."""
        analyses = self._analyser.analyse(row.form) if self._analyser else []
        if self.model and all(analysis.guessed for analysis in analyses):
            analyses = self._by_model(self.model, row.form)
        if chosen and not any(analysis[:3] == chosen[:3] for analysis in analyses):
            analyses.append(chosen._replace(guessed=self.model is not None))
        candidates = []
        for analysis in analyses or [fallback_reading(row.form)]:
            lemma, tags = as_reading(analysis)
            marks = ["<chosen>"] if chosen and analysis[:3] == chosen[:3] else []
            candidates.append(_Candidate(analysis, Reading(lemma, [*tags, *marks])))
        return candidates

    def _by_model(self, model: ModelLabeller, word: str) -> list[Analysis]:
        seen = model.vocabulary.seen(model.language.lower(word))
        known = {model.model.labels[label][0] for label, _ in seen}
        return [
            Analysis(tagged.lemma, tagged.upos, tagged.feats, guessed=tagged[1:4] not in known)
            for tagged, probability in model.alternatives(word)
            if probability >= _LEAST_PROBABILITY or tagged[1:4] in known
        ]

    def _suggest(self, word: str, analyses: list[Analysis], feats: str) -> list[str]:
        """The forms of the first reading that has any."""
        for lemma, upos, own, *_ in analyses if feats else ():
            wanted = format_feats(parse_feats(own) | parse_feats(feats))
            forms = self._analyser.generate(lemma, upos, wanted) if self._analyser else []
            forms = forms or self._forms.get((lemma, upos, wanted), [])
            cased = [self.language.capitalise(form) if word.istitle() else form for form in forms]
            if others := [form for form in dict.fromkeys(cased) if form != word]:
                return others
        return []


def _known_forms(model: ModelLabeller) -> dict[tuple[str, str, str], list[str]]:
    """The training data's forms, by their lemma, tag and features."""
    forms = defaultdict(list)
    for form, label, lemma, _times in model.model.entries:
        upos, _xpos, feats = model.model.labels[label][0]
        forms[lemma, upos, feats].append(model.language.lower(form) if lemma.islower() else form)
    return forms
