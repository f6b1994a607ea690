"""Commands that measure a tagger, and verify and convert tagged data."""

from collections import Counter
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import (
    AsJson,
    Lang,
    command_group,
    print_json,
    tell,
)
from corpusmith.cli.files import print_text, refuse_overwriting
from corpusmith.cli.tables import AsFormat, Format, print_rows
from corpusmith.cli.tagging import options
from corpusmith.core.errors import UsageError
from corpusmith.core.terminal import TerminalProgress

app = command_group()

GoldFile = Annotated[Path, typer.Argument(metavar="FILE", help='Tagged text, as for "train".')]


class Layer(StrEnum):
    UPOS = "upos"
    XPOS = "xpos"


@app.command()
def evaluate(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help='Tagged text, as for "train".')
    ],
    model: Annotated[
        Path | None,
        typer.Option("--model", metavar="MODEL", help="Score this model, and train none."),
    ] = None,
    folds: Annotated[int, typer.Option(min=2, max=100, metavar="N", help="Number of folds.")] = 10,
    lang: Lang = None,
    analyser: options.Analysers = None,
    raw: options.RawText = None,
    columns: options.Columns = None,
    layer: Annotated[
        Layer | None, typer.Option(help="The tags for the baselines, confusions and curve.")
    ] = None,
    curve: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE.svg", help="Also plot a learning curve, tested on the last fold."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Cross-validate on tagged text: accuracy, baselines and confusions."""
    from corpusmith.core.files import write_atomically
    from corpusmith.tagging.gold import evaluation, reports
    from corpusmith.tagging.tagger import open_labeller
    from corpusmith.tagging.training_config import default_config

    if curve and (model or curve.suffix.lower() != ".svg"):
        raise UsageError("--curve takes a file that ends in .svg, and does not go with --model.")
    gold, names = options.gold_sentences(files, columns), options.analyser_names(analyser)
    tags, progress, steps = layer and layer.value, TerminalProgress(), []
    if model:
        runs = [evaluation.score(open_labeller(model, names), gold, tags)]
    else:
        config, parts = default_config(lang, files, names), evaluation.make_folds(gold, folds)
        if raw:
            config = config.with_raw_text(options.raw_text(raw, config.language))
        runs = evaluation.cross_validate(parts, config.train, tags, progress)
        if curve:
            steps = evaluation.learning_curve(parts[:-1], parts[-1], config.train, tags, progress)
            write_atomically(curve, reports.plot_curve(steps))
    if as_json:
        points = [[step.trained_on, step.accuracy(step.layer)] for step in steps]
        print_json(reports.summary(runs) | ({"curve": points} if curve else {}))
    else:
        print_text(f"{reports.describe_scores(runs)}\n\n{reports.describe_confusions(runs)}\n")


@app.command()
def verify(
    file: GoldFile,
    tagset: options.TagsetName = None,
    columns: options.Columns = None,
    fix: Annotated[
        Path | None, typer.Option(metavar="NEW_FILE", help="Write a copy with the safe fixes made.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the faults of tagged text, each with its line."""
    from corpusmith.core.files import write_atomically
    from corpusmith.tagging.gold import verify as verifying
    from corpusmith.tagging.gold.tagsets import load_tagset

    refuse_overwriting(fix, [file])
    names = options.column_names(columns)
    verdict = verifying.verify(
        file, load_tagset(tagset) if tagset else None, names, TerminalProgress()
    )
    for fault in verdict.faults:
        if as_json:
            print_json(asdict(fault))
        else:
            mend = f" (safe fix: {fault.fix})" if fault.fix else ""
            line = f'{file}:{fault.line}: {fault.kind}: "{fault.words}": {fault.detail}{mend}\n'
            print_text(line)
    kinds = Counter(fault.kind for fault in verdict.faults).most_common()
    found = ", ".join(f"{count:,} {kind}" for kind, count in kinds) or "no faults"
    tell(f"{verdict.words:,} words: {found}.")
    fixable = sum(fault.fix is not None for fault in verdict.faults)
    if fix:
        write_atomically(fix, "".join(f"{line}\n" for line in verdict.mended))
        tell(f"Wrote {fix}. Faults mended: {fixable:,}.")
    elif fixable:
        tell(f"Faults that --fix NEW_FILE would mend: {fixable:,}.")


@app.command()
def convert(
    file: GoldFile,
    tagset: options.TagsetName = None,
    to: Annotated[
        str, typer.Option(metavar="NAME", help="The tagset to map to; it needs --tagset.")
    ] = "upos",
    columns: options.Columns = None,
) -> None:
    """Print tagged text as CoNLL-U; with --tagset, in another tagset."""
    from corpusmith.tagging.gold.sentences import converted
    from corpusmith.tagging.gold.tagsets import load_tagset

    if to != "upos" and not tagset:
        raise UsageError("Name the file's own tagset with --tagset.")
    sentences = options.gold_sentences([file], columns)
    if tagset:
        sentences = converted(sentences, load_tagset(tagset), to.lower(), file)
    print_text("".join(map(str, sentences)))


@app.command()
def tagsets(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME|FILE]", help="The tagset to show.")
    ] = None,
    format: AsFormat = Format.TABLE,
) -> None:
    """List the tagsets, or show one with its descriptions and mappings."""
    from corpusmith.tagging.gold.tagsets import load_tagset, shipped_tagsets

    rows: list[list[object]] = []
    if name:
        tagset = load_tagset(name)
        heading = ["tag", "description", *tagset.mappings]
        for tag, description in tagset.descriptions.items():
            mapped = (mapping.get(tag, "") for mapping in tagset.mappings.values())
            rows.append([tag, description, *mapped])
    else:
        heading = ["name", "tags", "maps_to"]
        for tagset in map(load_tagset, shipped_tagsets()):
            rows.append([tagset.name, len(tagset.descriptions), " ".join(tagset.mappings)])
    print_rows(heading, rows, format)
