"""The dictionary loop: candidates to accept, unknown words, and the entries so far."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Form, Response, UploadFile

from corpusmith.core.view import Audience
from corpusmith.lexicography.dictionary.candidates import Candidate
from corpusmith.lexicography.dictionary.unknown_words import UnknownWord
from corpusmith.lexicography.dictionary.word_kinds import WordKind
from corpusmith.lexicography.service import dictionary, dictionary_files, review
from corpusmith.lexicography.service.coverage import LexiconTools
from corpusmith.parallel.service.proposals import Proposals, proposal_inputs
from corpusmith.query.cqp.query_builder import equals
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.rights.service.views import barred_texts
from corpusmith.web.access import Caller, Editor
from corpusmith.web.admin.forms import Value
from corpusmith.web.corpus_reader import Reading
from corpusmith.web.parameters import Name, Number, Parameters
from corpusmith.web.rendering import attachment, page, redirect, results_page

CANDIDATES = 25
ROWS_A_PAGE = 100
_TOOLS = "lexicon tools"

router = APIRouter(prefix="/dictionary")


class EntryForm(Parameters):
    action: Literal["accept", "dismiss", "remove", "translate"]
    lemma: Name = ""
    word_class: Name = ""
    marks: Name = ""
    forms: tuple[Name, ...] = ()
    translation: Value = ""
    offset: Number = 0
    proposed: tuple[Name, ...] = ()
    """The ticked translations, each as its language, a colon and its text."""


@router.get("")
def candidates(editor: Editor, word: Name = "", done: Name = "") -> Response:
    """With ``word``, the entries of which that word could be a form."""
    workspace, tools = editor.site.workspace, _tools(editor)

    def find() -> list[Candidate]:
        if word.strip():
            return tools.candidates_for(word.strip(), limit=5)
        return review.open_candidates(workspace, tools, CANDIDATES)

    values = {"word": word, "done": done, "coverage": tools.coverage(), "query_for": _query_for}
    return results_page(editor, "admin/candidates", find, proposals=_proposals(editor), **values)


@router.get("/unknown")
def unknown(editor: Editor, reader: Reading, kind: WordKind | None = None) -> Response:
    workspace, analyser = editor.site.workspace, reader.analyser()

    def find() -> list[UnknownWord]:
        return review.open_unknown_words(workspace, _tools(editor), analyser, kind, ROWS_A_PAGE)

    values = {"kind": kind, "kinds": list(WordKind), "query_for": _query_for}
    return results_page(editor, "admin/unknown", find, **values)


@router.get("/entries")
def entries(editor: Editor, offset: Number = 0, done: Name = "", find: Name = "") -> Response:
    return _entries_page(editor, offset, find, done=done)


@router.post("/entries")
def import_file(editor: Editor, file: UploadFile) -> Response:
    changes, notes = dictionary_files.import_upload(
        editor.site.workspace, file.filename or "", file.file
    )
    editor.site.cache.forget(_TOOLS)
    return _entries_page(editor, 0, "", imported=changes, notes=notes)


@router.get("/export")
def export_file(
    editor: Editor, kind: Literal["lift", "xml", "xlsx", "csv"] = "lift", cleared: bool = False
) -> Response:
    name = f"dictionary.{kind}"
    content = dictionary_files.exported(editor.site.workspace, name, cleared)
    return Response(content, headers=attachment(name), media_type="application/octet-stream")


def _entries_page(editor: Caller, offset: int, find: str, **values: Any) -> Response:
    every = dictionary.find_entries(editor.site.workspace, find)
    paging = {"offset": offset, "limit": ROWS_A_PAGE, "total": len(every)}
    shown = every[offset : offset + ROWS_A_PAGE]
    values |= {"entries": shown, "find": find, "proposals": _proposals(editor), **paging}
    return page(editor, "admin/entries", **values)


@router.post("")
def decide(editor: Editor, form: Annotated[EntryForm, Form()]) -> Response:
    workspace = editor.site.workspace
    if form.action == "remove":
        dictionary.remove_entries(workspace, form.lemma, form.word_class)
        editor.site.cache.forget(_TOOLS)
        return redirect(editor, "/desk/dictionary/entries", done=form.action)
    ticked = [each.partition(":")[::2] for each in form.proposed]
    if form.action == "translate":
        dictionary.add_translations(workspace, form.lemma, form.word_class, ticked)
        return redirect(editor, "/desk/dictionary/entries", done=form.action, offset=form.offset)
    if form.action == "dismiss":
        dictionary.dismiss(workspace, form.forms)
    else:
        tools, marks = _tools(editor), form.marks.split()
        entry = review.candidate_entry(
            tools, form.lemma, form.word_class, marks, form.forms, form.translation
        )
        dictionary.accept(workspace, [entry.with_translations(ticked)])
    return redirect(editor, "/desk/dictionary", done=form.action)


def _tools(editor: Caller) -> LexiconTools:
    """Making one reads every text, so it is kept until the next build.

    It knows nothing of later edits: the pages leave out what has been decided since.
    """
    site = editor.site
    segments = [scope.visible.segment for scope in site.searcher.context(Audience.OWNER).scopes]
    inputs = segments, barred_texts(site.workspace), site.workspace.settings.morphology
    return site.cache.get(_TOOLS, inputs, lambda: LexiconTools.of_corpus(site.workspace))


def _proposals(editor: Caller) -> Proposals:
    workspace = editor.site.workspace
    return editor.site.cache.get(
        "proposed translations", proposal_inputs(workspace), lambda: Proposals(workspace)
    )


def _query_for(*words: str) -> str:
    return f"[{' | '.join(equals(Attribute('word'), word, ignore_case=True) for word in words)}]"
