"""The clean stage: normalisation, the language filter and respelling."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from corpusmith.cleaning.keeping import NO_DECISIONS, Keeping
from corpusmith.cleaning.langid.config import LanguageFilterConfig
from corpusmith.cleaning.respelling.transliteration import scheme_source, standard_rules
from corpusmith.cleaning.service.losses import language_loss_warning
from corpusmith.cleaning.service.review import decisions
from corpusmith.cleaning.service.spellings import (
    read_spellings,
    refresh_spellings,
    spellings_path,
)
from corpusmith.core.document import Document, Outcome, Paragraph
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.reasons import BARRED_HOST
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.crawler.service.barring import take_up_bars
from corpusmith.lexicography.service.spelling import corrector
from corpusmith.pipeline.run import Run, Work
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.tokens.rules import rule_files

if TYPE_CHECKING:
    from corpusmith.cleaning.cleaner import Cleaner

_REVISION = 3
_BLOCK = 256
"""Consecutive ids whose origins are read at once."""


def clean(run: Run) -> None:
    work = _Clean.of(run.workspace)
    cleaned = _apply(run, "Cleaning", work)
    if refresh_spellings(run.workspace):
        _apply(run, "Restoring letters", _Clean.of(run.workspace))
    if cleaned and work.language_filter.wanted:
        # Asked of a worker, which has the models loaded already.
        for advice in run.executor.map(_advice, [work.language_filter]):
            if isinstance(advice, str) and advice:
                run.progress.note(advice)
        if warning := language_loss_warning(run.workspace):
            run.progress.note(warning)


def _apply(run: Run, label: str, work: _Clean) -> int:
    for_added = replace(work, is_added=True)
    by_hand, of_barred_hosts = decisions(run.workspace.store), take_up_bars(run.workspace)

    @lru_cache(1)
    def added_in(block: int) -> set[int]:
        sql = "SELECT id FROM texts WHERE id >= ?1 AND id < ?1 + ?2 AND origin = 'file'"
        return {text for (text,) in run.workspace.store.execute(sql, (block * _BLOCK, _BLOCK))}

    def work_for(text: int) -> Work:
        if text in of_barred_hosts:
            return _drop_for_its_host
        usual = for_added if text in added_in(text // _BLOCK) else work
        return replace(usual, keeping=by_hand[text]) if text in by_hand else usual

    return run.apply(Stage.CLEAN, label, work.digest, work_for, together=_clean_all)


def _drop_for_its_host(_document: Document) -> Outcome:
    return Outcome.dropped(BARRED_HOST)


@dataclass(frozen=True)
class _Clean:
    """The work on one text. It is sent to workers, and is the key of their cached Cleaner."""

    digest: str
    spellings_digest: str
    language_filter: LanguageFilterConfig
    settings: CleaningSettings = field(compare=False)
    schemes: tuple[Path | str, ...]
    spellings: Path
    correct: Callable[[Paragraph], Paragraph] | None = field(compare=False)
    is_added: bool = field(default=False, compare=False)
    keeping: Keeping = field(default=NO_DECISIONS, compare=False)

    @classmethod
    def of(cls, workspace: Workspace) -> _Clean:
        language, settings = workspace.language, workspace.settings.cleaning
        language_filter = LanguageFilterConfig.of(language, settings)
        schemes = tuple(scheme_source(name, workspace.folder) for name in settings.transliterate)
        correct = corrector(workspace) if settings.correct_spelling else None
        digest = fingerprint(
            (
                _REVISION,
                language.code,
                language_filter.data,
                language_filter.wanted,
                language_filter.foreign_letters,
            ),
            (settings.min_words, settings.tables, settings.straighten_quotes, schemes),
            standard_rules(language) if settings.standardise else None,
            correct.fingerprint if correct else None,
            # The rules for tokens say where the sentences are.
            rule_files(language) if settings.code_switching else None,
        )
        spellings = spellings_path(workspace)
        return cls(
            digest, fingerprint(spellings), language_filter, settings, schemes, spellings, correct
        )

    def __call__(self, document: Document) -> Outcome:
        return self.corrected(_cleaner(self)(document, self.is_added, self.keeping))

    def corrected(self, outcome: Outcome) -> Outcome:
        if not (self.correct and outcome.document):
            return outcome
        paragraphs = [self.correct(paragraph) for paragraph in outcome.document.paragraphs]
        return replace(outcome, document=replace(outcome.document, paragraphs=paragraphs))


def _clean_all(works: Sequence[Work], documents: Sequence[Document]) -> list[Outcome]:
    cleaning = [work for work in works if isinstance(work, _Clean)]
    if len(cleaning) < len(works):
        return [work(document) for work, document in zip(works, documents, strict=True)]
    are_added, keepings = [w.is_added for w in cleaning], [w.keeping for w in cleaning]
    outcomes = _cleaner(cleaning[0]).clean_all(documents, are_added, keepings)
    return list(map(cleaning[0].corrected, outcomes))


@lru_cache(2)
def _cleaner(work: _Clean) -> Cleaner:
    from corpusmith.cleaning.cleaner import Cleaner
    from corpusmith.cleaning.langid.filter import load_filter

    language_filter, spellings = load_filter(work.language_filter), read_spellings(work.spellings)
    return Cleaner(
        work.language_filter.language, work.settings, language_filter, work.schemes, spellings
    )


def _advice(config: LanguageFilterConfig) -> str:
    from corpusmith.cleaning.langid.filter import load_filter

    return load_filter(config).advice
