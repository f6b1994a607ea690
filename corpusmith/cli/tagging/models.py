"""Commands that train, fetch, install and run taggers."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    Cleared,
    Folder,
    Lang,
    command_group,
    open_workspace,
    tell,
)
from corpusmith.cli.files import input_lines, print_text, refuse_overwriting
from corpusmith.cli.tagging import options
from corpusmith.core.errors import UsageError
from corpusmith.core.shell import quoted
from corpusmith.core.terminal import TerminalProgress

if TYPE_CHECKING:
    from corpusmith.storage.workspace import Workspace
    from corpusmith.tagging.model.model_file import Accuracy, Model
    from corpusmith.tagging.service.glossing import TrainedGlosser
    from corpusmith.tagging.service.training import TrainedTagger

app = command_group()

ModelFile = Annotated[Path, typer.Argument(metavar="MODEL", help="A tagger's file.")]
Out = Annotated[Path | None, typer.Option(metavar="MODEL", help="The file to save the model in.")]
ForCorpus = Annotated[
    Path | None,
    typer.Option(
        "--corpus",
        metavar="DIR",
        help="Use this corpus's language, analyser and corrections, and become its tagger.",
    ),
]
_LICENCE_LINES = 8


@app.command()
def train(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="FILE...",
            help='CoNLL-U, vertical, "word TAG" lines, "word/TAG" or "word <TAG>" text, or a list '
            "of words and tags; for glosses, FLEx, Toolbox, ELAN or CLDF files, or a corpus. With "
            "--corpus, the default is its glossed texts and what its tagger was trained on.",
        ),
    ] = None,
    out: Out = None,
    lang: Lang = None,
    corpus: ForCorpus = None,
    analyser: options.Analysers = None,
    raw: options.RawText = None,
    columns: options.Columns = None,
    tagset: options.TagsetName = None,
    lexicon: Annotated[
        bool, typer.Option("--lexicon", help="The files are lexicons, in any analyser's format.")
    ] = False,
    cleared: Cleared = False,
    parse: Annotated[
        bool | None,
        typer.Option(
            "--parse/--no-parse",
            help="Also train a dependency parser on the treebank's trees. Default: only when a "
            "corpus's tagger that has one is trained again.",
            show_default=False,
        ),
    ] = None,
    project: Annotated[
        str | None,
        typer.Option(
            metavar="CODE",
            help="With no tagged text: learn parts of speech from the corpus's tagged translations "
            "into this language.",
        ),
    ] = None,
) -> None:
    """Train a tagger for tags, features and lemmas, for a treebank's tokens, and for glosses."""
    from corpusmith.tagging.service import glossing, projected, training

    workspace, credit, progress = _destination(out, corpus), "", TerminalProgress()
    if project and not workspace:
        raise UsageError("--project learns from a corpus's translations. Name it: --corpus DIR.")
    if workspace and (project := project or ("" if files else projected.projected_from(workspace))):
        if files or parse or lexicon or columns or tagset:
            raise UsageError(
                "A projected tagger takes no files and learns no trees. To tag the translations "
                f"first, train on them with --corpus {workspace.folder}/translations/{project}."
            )
        refuse_overwriting(out, [])
        config = training.config_for(workspace, lang, (), options.analyser_names(analyser))
        config = training.with_raw_sources(config, raw or (), (), cleared)
        tagger = projected.train_projected(workspace, config, project, progress, cleared)
        glosser = glossing.train_glosses(workspace, (), config.language, progress, cleared=cleared)
        _save(tagger, out, workspace, glosser)
        return
    refuse_overwriting(out, files or [])
    glossed, files = ([], files) if lexicon or columns else glossing.sort_sources(files or [])
    is_again = not (files or glossed)
    if is_again and (kept := workspace and training.kept_training(workspace)):
        files, credit = [kept.file], kept.credit
        parse = kept.parse if parse is None else parse
        refuse_overwriting(out, files)
    config = training.config_for(workspace, lang, files or [], options.analyser_names(analyser))
    glosser = None
    if glossed or is_again:
        glosser = glossing.train_glosses(
            workspace, glossed, config.language, progress, cleared=cleared
        )
    if not files:
        if not glosser:
            raise UsageError("Name the files of tagged text to learn from, or of glossed text.")
        _save(None, out, workspace, glosser)
        return
    gold = training.read_training_files(
        files,
        config,
        columns=options.column_names(columns),
        tagset=tagset,
        are_lexicons=lexicon,
        progress=progress,
    )
    config = training.with_raw_sources(config, raw or (), gold, cleared)
    tagger = training.train_tagger(
        workspace, config, gold, credit, progress, cleared, parse=bool(parse)
    )
    _save(tagger, out, workspace, glosser)


@app.command()
def fetch(
    treebank: Annotated[
        str,
        typer.Argument(
            metavar="TREEBANK",
            help="A Universal Dependencies name such as Turkish-IMST, or the URL of a repository, "
            "an archive or a CoNLL-U file.",
        ),
    ],
    corpus: ForCorpus = None,
    out: Out = None,
    lang: Lang = None,
    mirror: Annotated[
        str | None, typer.Option(metavar="URL", help="Where the treebanks' repositories are.")
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask whether to go on.")] = False,
    cleared: Cleared = False,
    parse: options.Parse = False,
) -> None:
    """Show a treebank's licence, download it, and train a tagger on it."""
    from corpusmith.tagging.service.fetching import fetch_treebank
    from corpusmith.tagging.service.training import train_tagger

    workspace, progress = _destination(out, corpus), TerminalProgress()
    refuse_overwriting(out, [])
    fetched = fetch_treebank(
        treebank,
        workspace,
        language=lang,
        mirror=mirror,
        show_licence=partial(_show_licence, yes=yes),
        progress=progress,
    )
    tagger = train_tagger(
        workspace, fetched.config, fetched.train, fetched.credit, progress, cleared, parse=parse
    )
    tagger = fetched.measured(tagger)
    _save(tagger, out, workspace)
    if tagger.model.accuracy:
        tell(_describe_accuracy(tagger.model.accuracy))


@app.command()
def use(folder: Folder, model: ModelFile) -> None:
    """Copy a model into a corpus, as its tagger."""
    from corpusmith.tagging.service.training import use_tagger_file

    workspace = open_workspace(folder)
    use_tagger_file(workspace, model)
    _tell_next_step(workspace)


@app.command()
def run(
    model: ModelFile,
    file: options.TextFile = None,
    analyser: options.Analysers = None,
    details: Annotated[
        bool, typer.Option("--details", help="Add Morphs, Guessed and Confidence to MISC.")
    ] = False,
) -> None:
    """Tag a file, parse it if the model can, and print CoNLL-U. Given tokens are kept."""
    from corpusmith.tagging.service.running_text import open_tagger, tag_lines

    labeller = open_tagger(model, options.analyser_names(analyser))
    for sentence in tag_lines(labeller, *input_lines(file), details=details):
        print_text(str(sentence))


@app.command()
def info(model: ModelFile) -> None:
    """Show what a model gives, and what it was trained on."""
    from corpusmith.tagging.service.running_text import open_tagger

    labeller = open_tagger(model, analysers=())
    trained = labeller.model
    accuracy = _describe_accuracy(trained.accuracy) if trained.accuracy else ""
    lines = [_describe(trained, labeller.layers), accuracy, trained.credit]
    print_text("\n".join(filter(None, lines)).rstrip() + "\n")


def _destination(out: Path | None, corpus: Path | None) -> Workspace | None:
    if not (out or corpus):
        raise UsageError("Say where the model goes: --out MODEL, or --corpus DIR.")
    return open_workspace(corpus) if corpus else None


def _save(
    tagger: TrainedTagger | None,
    out: Path | None,
    workspace: Workspace | None,
    glosser: TrainedGlosser | None = None,
) -> None:
    from corpusmith.tagging.model.model_file import save_model

    model = tagger.model if tagger else None
    model = glosser.added_to(model) if glosser else model
    assert model
    tell(_describe(model, tagger.labeller.layers if tagger else []))
    if out:
        save_model(model, out)
        tell(f"Saved {out}.")
    if workspace:
        for trained in (tagger, glosser):
            if trained:
                trained.install(workspace)
        _tell_next_step(workspace)


def _describe(model: Model, layers: list[str]) -> str:
    parts = [_describe_tagger(model, layers)] if model.has_tagger else []
    if model.glosser:
        parts.append(f"A glosser for morphs, gloss; trained on {model.glosser.size:,} words.")
    return " ".join(parts)


def _describe_tagger(model: Model, layers: list[str]) -> str:
    words = sum(entry.times for entry in model.entries)
    analyser = f"the analyser {', '.join(model.analysers)}" if model.analysers else "no analyser"
    layers = [*layers, "head", "deprel"] if model.parser else layers
    learned = model.segmentation
    tokens = "learned" if learned and learned.tokens else "by rule"
    sentences = "learned" if learned and learned.sentences else "by rule"
    origin = (
        f' It is projected from "{model.projected_from}" translations, so expect many errors: '
        "correct some, and train it again."
    )
    return (
        f"A tagger for {', '.join(layers)}; language {model.language}; trained on "
        f"{words:,} words with {analyser}. Tokens are {tokens}, sentence ends {sentences}."
        f"{origin if model.projected_from else ''}"
    )


def _describe_accuracy(accuracy: Accuracy) -> str:
    tested = "the treebank's dev set" if accuracy.is_of_dev_set else "a held-out tenth"
    figures = (f"{name} {right:.1f}%" for name, right in accuracy.of_all.items())
    return f"Right on {tested}: {', '.join(figures)}."


def _tell_next_step(workspace: Workspace) -> None:
    tell(f"The corpus has it now. Next: corpusmith build {quoted(workspace.folder)}")


def _show_licence(name: str, licence: str, yes: bool) -> None:
    lines = [line for line in licence.splitlines() if line.strip()]
    more = ['... ("corpusmith tagger info MODEL" shows the rest)'] * (len(lines) > _LICENCE_LINES)
    tell("\n  ".join([f"The licence of {name}:", *lines[:_LICENCE_LINES], *more]))
    if not yes and sys.stdin.isatty():
        typer.confirm("Go on under these terms?", abort=True, err=True)
