"""The clean stage: normalisation, the language filter and respelling."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.cleaning.langid.config import LanguageFilterConfig
from corpusmith.cleaning.respelling.transliteration import scheme_source, standard_rules
from corpusmith.cleaning.service.spellings import (
    read_spellings,
    refresh_spellings,
    spellings_path,
)
from corpusmith.core.document import Document, Outcome, Paragraph
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.reasons import OTHER_LANGUAGE
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.lexicography.service.spelling import corrector
from corpusmith.pipeline.run import Run
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace

if TYPE_CHECKING:
    from corpusmith.cleaning.cleaner import Cleaner

_REVISION = 1


def clean(run: Run) -> None:
    work = _Clean.of(run.workspace)
    cleaned = run.apply(Stage.CLEAN, "Cleaning", work.digest, lambda _text: work)
    if refresh_spellings(run.workspace):
        again = _Clean.of(run.workspace)
        run.apply(Stage.CLEAN, "Restoring letters", again.digest, lambda _text: again)
    if cleaned and work.judge.wanted:
        # Asked of a worker, which has the models loaded already.
        for advice in run.executor.map(_advice, [work.judge]):
            if isinstance(advice, str) and advice:
                run.progress.note(advice)
        _warn_of_losses(run)


@dataclass(frozen=True)
class _Clean:
    digest: str
    spellings_digest: str
    judge: LanguageFilterConfig
    settings: CleaningSettings = field(compare=False)
    schemes: tuple[Path | str, ...]
    spellings: Path
    correct: Callable[[Paragraph], Paragraph] | None = field(compare=False)

    @classmethod
    def of(cls, workspace: Workspace) -> _Clean:
        language, settings = workspace.language, workspace.settings.cleaning
        judge = LanguageFilterConfig.of(language, settings)
        schemes = tuple(scheme_source(name, workspace.folder) for name in settings.transliterate)
        correct = corrector(workspace) if settings.correct_spelling else None
        digest = fingerprint(
            (_REVISION, language.code, judge.data, judge.wanted, judge.foreign_letters),
            (settings.min_words, settings.tables, settings.straighten_quotes, schemes),
            standard_rules(language) if settings.standardise else None,
            correct.fingerprint if correct else None,
        )
        spellings = spellings_path(workspace)
        return cls(digest, fingerprint(spellings), judge, settings, schemes, spellings, correct)

    def __call__(self, document: Document) -> Outcome:
        outcome = _cleaner(self)(document)
        if not (self.correct and outcome.document):
            return outcome
        paragraphs = [self.correct(paragraph) for paragraph in outcome.document.paragraphs]
        return replace(outcome, document=replace(outcome.document, paragraphs=paragraphs))


@lru_cache(2)
def _cleaner(work: _Clean) -> Cleaner:
    from corpusmith.cleaning.cleaner import Cleaner
    from corpusmith.cleaning.langid.filter import load_judge

    judge, spellings = load_judge(work.judge), read_spellings(work.spellings)
    return Cleaner(work.judge.language, work.settings, judge, work.schemes, spellings)


def _advice(spec: LanguageFilterConfig) -> str:
    from corpusmith.cleaning.langid.filter import load_judge

    return load_judge(spec).advice


def _warn_of_losses(run: Run) -> None:
    store = run.workspace.store
    rivals = store.execute(
        """SELECT count(*), detail FROM drops WHERE stage = ? AND reason = ? AND paragraph IS NULL
        GROUP BY detail ORDER BY 1 DESC""",
        (Stage.CLEAN, OTHER_LANGUAGE),
    ).fetchall()
    lost = sum(count for count, _ in rivals)
    total = store.scalar("SELECT count(*) FROM results WHERE stage = ?", (Stage.CLEAN,))
    if lost * 3 > total * 2:
        name = run.workspace.language.name
        seemed = f' (most seemed to be "{rivals[0][1]}")' if rivals[0][1] else ""
        run.progress.note(
            f"{lost:,} of {total:,} texts were dropped as not {name}{seemed}. "
            "If that is wrong, check the language in corpus.toml, or save a page or more of the "
            "right text as language/sample.txt in the corpus folder."
        )
