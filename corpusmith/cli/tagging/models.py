"""Commands that train, fetch, install and run taggers."""

from __future__ import annotations

import shlex
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corpusmith.cli.common import (
    Folder,
    Lang,
    command_group,
    open_workspace,
    tell,
)
from corpusmith.cli.files import input_lines, print_text, refuse_overwriting
from corpusmith.cli.tagging import options
from corpusmith.core.errors import UsageError
from corpusmith.core.terminal import TerminalProgress

if TYPE_CHECKING:
    from corpusmith.storage.workspace import Workspace
    from corpusmith.tagging.model.labeller import ModelLabeller
    from corpusmith.tagging.training_config import TrainingConfig
    from corpusmith.text.conllu import Sentence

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
            "of words and tags. With --corpus, the default is what its tagger was trained on.",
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
) -> None:
    """Train a tagger for tags, features and lemmas."""
    from corpusmith.tagging.gold.sentences import converted, read_lexicon
    from corpusmith.tagging.gold.tagsets import load_tagset
    from corpusmith.tagging.service.training import config_for, kept_training

    workspace, credit = _destination(out, corpus), ""
    if not files:
        if not (kept := workspace and kept_training(workspace)):
            raise UsageError("Name the files of tagged text to learn from.")
        files, credit = [kept[0]], kept[1]
    refuse_overwriting(out, files)
    config = config_for(workspace, lang, files, options.analyser_names(analyser))
    gold: list[Sentence] = []
    for file in files:
        found = (
            read_lexicon(file, config.language)
            if lexicon
            else options.gold_sentences([file], columns)
        )
        gold += converted(found, load_tagset(tagset), "upos", file) if tagset else found
    if raw:
        config = config.with_raw_text(options.raw_text(raw, config.language))
    _train_and_save(config, gold, out, workspace, credit)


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
) -> None:
    """Show a treebank's licence, download it, and train a tagger on it."""
    from tempfile import TemporaryDirectory

    from corpusmith.tagging import treebanks
    from corpusmith.tagging.gold.evaluation import score
    from corpusmith.tagging.service.training import config_for

    workspace, progress = _destination(out, corpus), TerminalProgress()
    refuse_overwriting(out, [])
    source = treebanks.find_treebank(treebank, mirror or treebanks.HOME)
    if licence := treebanks.fetch_licence(source, progress):
        _show_licence(source.name, licence, yes)
    with TemporaryDirectory() as folder:
        files = treebanks.download(source, Path(folder), progress)
        if not licence:
            licence = files.licence or "None was found. Ask the treebank's authors for its terms."
            _show_licence(source.name, licence, yes)
        config = config_for(workspace, lang, files.train)
        gold, dev = (options.gold_sentences(part, None) for part in (files.train, files.dev))
    labeller = _train_and_save(config, gold, out, workspace, f"{source.url}\n\n{licence}")
    if dev:
        scores = score(labeller, dev)
        figures = (f"{name} {scores.accuracy(name):.1f}%" for name in scores.layers)
        tell(f"Right on the treebank's dev set: {', '.join(figures)}.")


@app.command()
def use(folder: Folder, model: ModelFile) -> None:
    """Copy a model into a corpus, as its tagger."""
    from corpusmith.tagging.model.model_file import load_model
    from corpusmith.tagging.service.training import use_tagger

    workspace = open_workspace(folder)
    use_tagger(workspace, load_model(model))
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
    """Tag a file, and print it as CoNLL-U. CoNLL-U keeps its tokens and comments."""
    from corpusmith.tagging.tag_file import annotated, read_sentences
    from corpusmith.tagging.tagger import open_labeller
    from corpusmith.text.tokens.tokeniser import Tokeniser

    labeller = open_labeller(model, options.analyser_names(analyser))
    sentences, is_divided = read_sentences(*input_lines(file), Tokeniser(labeller.language))
    label = labeller.label_parts if is_divided else labeller.label
    for sentence in annotated(sentences, label, details):
        print_text(str(sentence))


@app.command()
def info(model: ModelFile) -> None:
    """Show what a model gives, and what it was trained on."""
    from corpusmith.tagging.model.labeller import ModelLabeller
    from corpusmith.tagging.model.model_file import load_model

    labeller = ModelLabeller(load_model(model))
    print_text(f"{_describe(labeller)}\n{labeller.model.credit}".rstrip() + "\n")


def _destination(out: Path | None, corpus: Path | None) -> Workspace | None:
    if not (out or corpus):
        raise UsageError("Say where the model goes: --out MODEL, or --corpus DIR.")
    return open_workspace(corpus) if corpus else None


def _train_and_save(
    config: TrainingConfig,
    gold: list[Sentence],
    out: Path | None,
    workspace: Workspace | None,
    credit: str,
) -> ModelLabeller:
    from corpusmith.tagging.model.model_file import save_model
    from corpusmith.tagging.service.training import corrected_sentences, use_tagger, with_corrected

    corrected = list(corrected_sentences(workspace)) if workspace else []
    if corrected:
        tell(f"Corrected sentences to learn from as well: {len(corrected):,}.")
    labeller = config.train(
        with_corrected(gold, corrected) if corrected else gold, TerminalProgress()
    )
    model = replace(labeller.model, credit=credit)
    tell(_describe(labeller))
    if out:
        save_model(model, out)
        tell(f"Saved {out}.")
    if workspace:
        use_tagger(workspace, model, gold)
        _tell_next_step(workspace)
    return labeller


def _describe(labeller: ModelLabeller) -> str:
    model = labeller.model
    words = sum(entry.times for entry in model.entries)
    analyser = f"the analyser {', '.join(model.analysers)}" if model.analysers else "no analyser"
    return (
        f"A tagger for {', '.join(labeller.layers)}; language {model.language}; trained on "
        f"{words:,} words with {analyser}."
    )


def _tell_next_step(workspace: Workspace) -> None:
    tell(f"The corpus has it now. Next: corpusmith build {shlex.quote(str(workspace.folder))}")


def _show_licence(name: str, licence: str, yes: bool) -> None:
    lines = [line for line in licence.splitlines() if line.strip()]
    more = ['... ("corpusmith tagger info MODEL" shows the rest)'] * (len(lines) > _LICENCE_LINES)
    tell("\n  ".join([f"The licence of {name}:", *lines[:_LICENCE_LINES], *more]))
    if not yes and sys.stdin.isatty():
        typer.confirm("Go on under these terms?", abort=True, err=True)
