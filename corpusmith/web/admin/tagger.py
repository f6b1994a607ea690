"""The corpus's tagger: its accuracy, the language's treebanks, and training by a job."""

from typing import Annotated

from fastapi import APIRouter, Form, Response
from pydantic import Field

from corpusmith.core.errors import UsageError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.jobs.steps import Build, Train
from corpusmith.library.sources import TRAINING_UPLOADS
from corpusmith.tagging.treebank_names import WITHOUT_TEXT, treebanks_of, usual_treebank
from corpusmith.web.access import Caller, Editor
from corpusmith.web.errors import RefusalError
from corpusmith.web.parameters import Name, Parameters
from corpusmith.web.rendering import redirect, results_page

router = APIRouter(prefix="/tagger")


class Training(Parameters):
    """A treebank, uploads or a translation's language; else what the tagger last learned from."""

    treebank: Name = ""
    upload: list[Annotated[str, Field(max_length=2000)]] = Field([], max_length=1000)
    parse: bool = False
    project: Name = ""
    glosses: bool = False


@router.get("")
def tagger(editor: Editor, licences: bool = False) -> Response:
    """Licences are fetched only when asked for, so that the page opens without a network."""
    from corpusmith.tagging.service.fetching import treebank_licences
    from corpusmith.tagging.service.glossing import has_glosses
    from corpusmith.tagging.service.learning import tagger_summary

    site, workspace = editor.site, editor.site.workspace
    model = fingerprint(workspace.resolve(workspace.settings.tagging.model))
    job, treebanks = site.jobs.latest("train"), treebanks_of(workspace.language)
    return results_page(
        editor,
        "admin/tagger",
        lambda: site.cache.get("tagger", model, lambda: tagger_summary(workspace)),
        treebanks=treebanks,
        licences=treebank_licences(treebanks, workspace) if licences else {},
        usual=usual_treebank(workspace.language),
        without_text=WITHOUT_TEXT,
        job=job if job and job.state != "done" else None,
        folder=TRAINING_UPLOADS,
        has_glosses=has_glosses(workspace),
        translated_into=list(workspace.translations()),
    )


@router.get("/treebank")
def licence(editor: Editor, name: Name) -> Response:
    from corpusmith.tagging.service.fetching import treebank_licence

    _check_offered(editor, name)
    workspace = editor.site.workspace
    return results_page(
        editor, "admin/treebank", lambda: treebank_licence(name, workspace), name=name
    )


@router.post("")
def train(editor: Editor, form: Annotated[Training, Form()]) -> Response:
    site = editor.site
    uploads = tuple(f"{TRAINING_UPLOADS}/{name}" for name in form.upload)
    if form.treebank:
        _check_offered(editor, form.treebank)
    if form.treebank and uploads:
        raise UsageError("Choose a treebank or upload files, not both.")
    if form.project and (form.treebank or uploads):
        raise UsageError("A tagger that learns from translations takes no treebank or files.")
    for name in uploads:
        site.uploads.existing(name)
    site.jobs.start(
        Train(form.treebank, uploads, form.parse, form.project, form.glosses),
        Build(),
        editor=editor.editor,
    )
    return redirect(editor, "/desk/tagger")


def _check_offered(editor: Caller, name: str) -> None:
    """So that no form can make the server ask an address of its sender's choosing."""
    if name not in treebanks_of(editor.site.workspace.language):
        raise RefusalError(404, "The language of this corpus has no treebank of that name.")
