"""Which texts the next build must annotate again."""

from corpusmith.core.fingerprint import fingerprint
from corpusmith.rights.pseudonyms.pseudonymiser import Pseudonymiser
from corpusmith.rights.service.pseudonyms import pseudonymiser
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.annotator import AnnotatorSpec, corpus_annotator
from corpusmith.tagging.service.corrections.store import pending_texts


def annotation_fingerprint(spec: AnnotatorSpec, names: Pseudonymiser | None) -> str:
    """Stored with each annotated text, which is stale once this differs."""
    return fingerprint(spec.fingerprint, names and names.fingerprint)


def awaiting_annotation(workspace: Workspace) -> set[int]:
    """The texts whose annotation the next build will make or change."""
    settings = annotation_fingerprint(corpus_annotator(workspace), pseudonymiser(workspace))
    stale = workspace.texts.stale(Stage.ANNOTATE, settings)
    return {text for text, _ in stale} | pending_texts(workspace.store)
