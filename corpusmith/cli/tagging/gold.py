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
        list[Path],
        typer.Argument(metavar="FILE...", help='Tagged or glossed text, as for "train".'),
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
    parse: options.Parse = False,
    as_json: AsJson = False,
) -> None:
    """Cross-validate on tagged or glossed text: accuracy, baselines and confusions."""
    from corpusmith.core.files import write_atomically
    from corpusmith.tagging.gold import reports
    from corpusmith.tagging.service.evaluation import score_folds, score_glosses, score_model
    from corpusmith.tagging.service.glossing import sort_sources
    from corpusmith.tagging.service.gold import read_gold_files

    if curve and (model or curve.suffix.lower() != ".svg"):
        raise UsageError("--curve takes a file that ends in .svg, and does not go with --model.")
    tags, names, progress = (
        layer and layer.value,
        options.analyser_names(analyser),
        TerminalProgress(),
    )
    if not columns and (glossed := sort_sources(files)[0]):
        if glossed != files or curve or parse or layer or raw or analyser:
            raise UsageError(
                "Glossed text is scored by itself, with only --model, --folds, --lang or --json."
            )
        scores = score_glosses(files, model=model, folds=folds, language=lang, progress=progress)
        if as_json:
            print_json(scores.summary())
        else:
            print_text(f"{reports.describe_gloss_scores(scores)}\n")
        return
    gold = read_gold_files(files, options.column_names(columns), progress)
    if model:
        runs = [score_model(model, gold, names, tags, parse)]
    else:
        runs, steps = score_folds(
            gold,
            files,
            folds=folds,
            language=lang,
            analysers=names,
            raw=raw or (),
            layer=tags,
            with_curve=curve is not None,
            parse=parse,
            progress=progress,
        )
        if curve:
            write_atomically(curve, reports.plot_curve(steps))
    if as_json:
        summary = reports.summary(runs)
        if curve:
            summary["curve"] = [[step.trained_on, step.accuracy(step.layer)] for step in steps]
        print_json(summary)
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
    from corpusmith.tagging.service.gold import verify_file, write_mended

    refuse_overwriting(fix, [file])
    verification = verify_file(file, tagset, options.column_names(columns), TerminalProgress())
    for fault in verification.faults:
        if as_json:
            print_json(asdict(fault))
        else:
            mend = f" (safe fix: {fault.fix})" if fault.fix else ""
            line = f'{file}:{fault.line}: {fault.kind}: "{fault.words}": {fault.detail}{mend}\n'
            print_text(line)
    kinds = Counter(fault.kind for fault in verification.faults).most_common()
    found = ", ".join(f"{count:,} {kind}" for kind, count in kinds) or "no faults"
    tell(f"{verification.words:,} words: {found}.")
    fixable = sum(fault.fix is not None for fault in verification.faults)
    if fix:
        write_mended(verification, fix)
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
    from corpusmith.tagging.service.gold import convert_file

    if to != "upos" and not tagset:
        raise UsageError("Name the file's own tagset with --tagset.")
    sentences = convert_file(file, tagset, to, options.column_names(columns), TerminalProgress())
    print_text("".join(map(str, sentences)))


@app.command()
def tagsets(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME|FILE]", help="The tagset to show.")
    ] = None,
    format: AsFormat = Format.TABLE,
) -> None:
    """List the tagsets, or show one with its descriptions and mappings."""
    from corpusmith.tagging.service.gold import list_tagsets, tagset_named

    rows: list[list[object]] = []
    if name:
        tagset = tagset_named(name)
        heading = ["tag", "description", *tagset.mappings]
        for tag, description in tagset.descriptions.items():
            mapped = (mapping.get(tag, "") for mapping in tagset.mappings.values())
            rows.append([tag, description, *mapped])
    else:
        heading = ["name", "tags", "maps_to"]
        for tagset in list_tagsets():
            rows.append([tagset.name, len(tagset.descriptions), " ".join(tagset.mappings)])
    print_rows(heading, rows, format)
