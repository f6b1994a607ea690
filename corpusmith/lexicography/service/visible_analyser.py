"""The corpus's analyser, as one audience may use it."""

from dataclasses import replace

from corpusmith.core.view import Audience
from corpusmith.lexicography.service.dictionary import STEM_LIST
from corpusmith.morphology.analyser import Analyser
from corpusmith.morphology.service.analysers import corpus_analyser
from corpusmith.storage.workspace import Workspace


def visible_analyser(workspace: Workspace, audience: Audience) -> Analyser | None:
    """A visitor's lacks the corpus's dictionary, which was drawn from uncleared texts too."""
    spec = corpus_analyser(workspace)
    if spec and audience is not Audience.OWNER:
        private = str(workspace.folder / STEM_LIST)
        spec = replace(spec, sources=tuple(name for name in spec.sources if name != private))
    return spec.load() if spec and spec.sources else None
