"""The corpus's analyser, as workers are told of it."""

from dataclasses import dataclass

from corpusmith.morphology.analyser import Analyser
from corpusmith.pipeline.workspace import Workspace


@dataclass(frozen=True)
class AnalyserSpec:
    fingerprint: str

    def load(self) -> Analyser:
        raise NotImplementedError


def corpus_analyser(workspace: Workspace) -> AnalyserSpec | None:
    return None
