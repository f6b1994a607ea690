"""Commands that correct the analyses of a corpus's words."""

from collections.abc import Mapping
from typing import Annotated

import typer

from corpusmith.cli.common import (
    Editor,
    Folder,
    Where,
    command_group,
    open_workspace,
    parse_where,
    tell,
)
from corpusmith.cli.files import print_text
from corpusmith.cli.tables import AsFormat, Format, print_rows
from corpusmith.core.errors import UsageError

app = command_group("Correct words' analyses. Corrections outlast re-tagging, and are trained on.")

Text = Annotated[str, typer.Argument(metavar="TEXT", help="The text's id.")]
SentenceNumber = Annotated[int, typer.Argument(metavar="SENTENCE", min=1, help="From 1.")]


def _value(name: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar="VALUE", help=f"The right {name}.")
    return option


@app.command()
def suggest(
    folder: Folder,
    limit: Annotated[int, typer.Option(min=1, max=10_000, metavar="N", help="How many.")] = 20,
    where: Where = None,
    format: AsFormat = Format.TABLE,
) -> None:
    """List the sentences most worth correcting, with their doubtful words."""
    from corpusmith.core.view import Audience
    from corpusmith.rights.service.views import view_of
    from corpusmith.tagging.service.active_learning import doubtful_sentences

    workspace = open_workspace(folder)
    view = view_of(workspace, Audience.OWNER)
    rows = []
    for each in doubtful_sentences(workspace, limit, parse_where(where)):
        doubts = " ".join(word for word, _ in each.doubts)
        name = view.fields_of(each.text)["id"]
        rows.append([name, each.number + 1, each.expected_errors, doubts, each.written])
    print_rows(["text", "sentence", "expected_errors", "doubts", "written"], rows, format)


@app.command()
def show(folder: Folder, text: Text, sentence: SentenceNumber) -> None:
    """Show a sentence's words, each with its numbered readings; the first is its present one."""
    from corpusmith.tagging.service.editor import show_sentence, text_named

    workspace = open_workspace(folder)
    shown = show_sentence(workspace, text_named(workspace, text), sentence - 1)
    for number, token in enumerate(shown.tokens, 1):
        sure = "" if token.confidence is None else f"confidence {token.confidence:.2f}"
        note = f"corrected by {token.correction.editor}" if token.correction else sure
        _print_row(number, token.word, note)
        for choice, values in enumerate(token.choices, 1):
            _print_row("", f"{choice})", _analysis(values))


@app.command("set")
def set_analysis(
    folder: Folder,
    text: Text,
    sentence: SentenceNumber,
    word: Annotated[int, typer.Argument(metavar="WORD", min=1, help="In the sentence, from 1.")],
    reading: Annotated[
        int | None, typer.Option(min=1, metavar="N", help='One of the readings that "show" lists.')
    ] = None,
    lemma: Annotated[str | None, _value("lemma")] = None,
    upos: Annotated[str | None, _value("UPOS tag")] = None,
    xpos: Annotated[str | None, _value("tag in the corpus's own tagset")] = None,
    feats: Annotated[str | None, _value("features, such as Case=Nom|Number=Sing")] = None,
    morphs: Annotated[str | None, _value("morphs")] = None,
    editor: Editor = None,
) -> None:
    """Correct one word: choose a reading, or give values."""
    from corpusmith.metadata.history import default_editor
    from corpusmith.tagging.service.editor import save_correction, show_sentence, text_named

    named = {"lemma": lemma, "upos": upos, "xpos": xpos, "feats": feats, "morphs": morphs}
    values = {name: value for name, value in named.items() if value is not None}
    if not (values or reading):
        raise UsageError("Give --reading N, or values such as --upos NOUN.")
    workspace = open_workspace(folder)
    shown = show_sentence(workspace, text_named(workspace, text), sentence - 1)
    if word > len(shown.tokens):
        raise UsageError(f"There is no word {word}: the sentence has {len(shown.tokens)}.")
    token = shown.tokens[word - 1]
    if reading:
        if reading > len(token.choices):
            raise UsageError(
                f'There is no reading {reading}: "{token.word}" has {len(token.choices)}.'
            )
        values = {**token.choices[reading - 1], **values}
    who = editor or default_editor()
    saved = save_correction(workspace, shown.text, token.position, values, who, token.stamp)
    tell(f'"{token.word}" is now {_analysis(saved)}. Queries and exports have it after "build".')


@app.command("list")
def list_all(folder: Folder, format: AsFormat = Format.TABLE) -> None:
    """List who corrected which word, and when."""
    from corpusmith.core.view import Audience
    from corpusmith.rights.service.views import view_of
    from corpusmith.tagging.service.editor import list_corrections

    workspace = open_workspace(folder)
    view = view_of(workspace, Audience.OWNER)
    rows = []
    for listed in list_corrections(workspace):
        made, name = listed.correction, view.fields_of(listed.text)["id"]
        state = "its word is gone" if listed.position is None else "in place"
        analysis = _analysis(made.values)
        rows.append([made.id, name, made.word, analysis, made.editor, made.made, state])
    print_rows(["number", "text", "word", "analysis", "editor", "at", "state"], rows, format)


@app.command()
def remove(
    folder: Folder,
    number: Annotated[
        int, typer.Argument(min=1, max=1 << 62, metavar="NUMBER", help='As in "list".')
    ],
) -> None:
    """Take a correction back."""
    from corpusmith.tagging.service.editor import remove_correction

    remove_correction(open_workspace(folder), number)
    tell('Removed. After "build", the word has the tagger\'s analysis again.')


def _analysis(values: Mapping[str, str]) -> str:
    return " ".join(value for value in values.values() if value != "_") or "_"


def _print_row(*cells: object) -> None:
    print_text("\t".join(map(str, cells)) + "\n")
