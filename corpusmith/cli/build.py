"""Commands that make a corpus and say how far it has got."""

from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Annotated, Literal

import typer

from corpusmith.cli.common import (
    AsJson,
    Encoding,
    Folder,
    Limit,
    Sheets,
    Workers,
    command_group,
    open_corpus,
    parse_assignments,
    print_json,
    tell,
    tell_to_build,
)
from corpusmith.cli.crawler.reports import describe_runs
from corpusmith.cli.summaries import (
    describe_adding,
    describe_funnel,
    describe_losses,
    with_blocks_counted,
    without_blocks,
)
from corpusmith.core.errors import CorpusmithError, InputError, UsageError
from corpusmith.core.shell import quoted
from corpusmith.core.terminal import printable

app = command_group()

_SHOWN_RUNS = 5

Columns = Annotated[
    str | None,
    typer.Option(metavar="NAMES", help="A vertical file's columns, such as word,lemma,upos."),
]
Tiers = Annotated[
    list[str] | None,
    typer.Option(
        "--tier",
        metavar="NAME=ROLE",
        help="The role of an ELAN or Praat tier or a Toolbox marker, such as speech, gloss, "
        "translation or ignore. May be repeated.",
    ),
]


@app.command()
def new(
    folder: Folder,
    lang: Annotated[
        str, typer.Option(metavar="CODE", help='An ISO 639 or BCP 47 code; "und" for no language.')
    ],
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[URL|PATH]...", help="Sites to crawl, and files or folders to add."
        ),
    ] = None,
    sample: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A page or more of text, to teach the language filter."),
    ] = None,
    unit: Annotated[
        str,
        typer.Option(
            metavar="written|words",
            help="The positions: written tokens, or a treebank's syntactic words.",
        ),
    ] = "written",
    columns: Columns = None,
    tier: Tiers = None,
    max_pages: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Stop crawling after this many pages.")
    ] = None,
    delay: Annotated[
        float | None,
        typer.Option(min=0, metavar="SECONDS", help="Pause between requests to a host."),
    ] = None,
    workers: Workers = None,
) -> None:
    """Make a corpus, and fill it from any sites and files given."""
    from corpusmith.corpus import Corpus

    urls = [source for source in sources or () if "://" in source]
    paths = [Path(source).expanduser() for source in sources or () if "://" not in source]
    for path in paths:
        if not path.exists():
            raise InputError(path, "there is no such file or folder. A site starts with https://.")
    tiers = _tiers(tier)
    corpus = Corpus.create(folder, lang, sample=sample, unit=unit, progress=True)
    named = quoted(folder)
    if not sources:
        tell(f"Made {folder}. Next: corpusmith add {named} PATH, or corpusmith crawl {named} URL")
        return
    failed = False
    if paths:
        report = corpus.add(*paths, columns=_names(columns), tiers=tiers)
        tell(describe_adding(report))
        failed = bool(report.errors)
    if urls:
        try:
            corpus.crawl(*urls, max_pages=max_pages, delay=delay)
        except CorpusmithError as error:
            tell(f"Error: {error}")
            failed = True
    built = corpus.build(workers=workers)
    tell(describe_funnel(built, folder))
    if built.kept:
        tell(f"Next: corpusmith query {named} WORD, or corpusmith serve {named}")
    raise typer.Exit(failed)


@app.command()
def add(
    folder: Folder,
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Files, folders or archives.")
    ],
    columns: Columns = None,
    fields: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="FIELD=VALUE", help="Give every added text this value."),
    ] = None,
    encoding: Encoding = None,
    text_column: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="A table's column of texts, by heading or number."),
    ] = None,
    sheet: Sheets = None,
    filter_language: Annotated[
        bool, typer.Option("--filter-language", help="Filter annotated input by language too.")
    ] = False,
    deduplicate: Annotated[
        bool, typer.Option("--deduplicate", help="Drop duplicates of annotated input too.")
    ] = False,
    retag: Annotated[bool, typer.Option("--retag", help="Tag annotated input again.")] = False,
    translation: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CODE=PATH",
            help="The file or folder that translates PATH. For a table, CODE=COLUMN or CODE "
            "alone. May be repeated.",
        ),
    ] = None,
    align: Annotated[
        Literal["auto", "lines", "sentences"],
        typer.Option(help="Whether a translation is aligned line by line, or anew by sentence."),
    ] = "auto",
    tier: Tiers = None,
) -> None:
    """Store files in a corpus; "build" makes them searchable."""
    report = open_corpus(folder).add(
        *paths,
        columns=_names(columns),
        fields=parse_assignments(fields),
        encoding=encoding,
        filter_language=filter_language,
        deduplicate=deduplicate,
        retag=retag,
        text_column=text_column,
        sheet=sheet or (),
        translations=_translations(translation or []),
        align=align,
        tiers=_tiers(tier),
    )
    tell(describe_adding(report))
    reports = [report, *report.translations.values()]
    if translation or any(each.new or each.changed or each.removed for each in reports):
        tell_to_build(folder)
    raise typer.Exit(
        any(each.errors for each in reports) or not (report.new + report.changed + report.unchanged)
    )


@app.command()
def build(
    folder: Folder,
    workers: Workers = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Work on the dask cluster with this scheduler."),
    ] = None,
    retry: Annotated[
        bool, typer.Option("--retry", help="Try again the texts that failed or took too long.")
    ] = False,
) -> None:
    """Clean, deduplicate, tag and index whatever has changed."""
    built = open_corpus(folder).build(workers=workers, scheduler=scheduler, retry=retry)
    tell(describe_funnel(built, folder))


@app.command()
def status(folder: Folder, as_json: AsJson = False) -> None:
    """Show what came in, what was dropped and what was kept."""
    from corpusmith.corpus import workspace_of
    from corpusmith.crawler.service.crawl import crawl_runs
    from corpusmith.crawler.service.ingest import pending_warc_files

    corpus = open_corpus(folder)
    workspace = workspace_of(corpus)
    current, runs = corpus.status(), crawl_runs(workspace, _SHOWN_RUNS)
    losses = corpus.site_losses()
    if as_json:
        crawls, sites = [asdict(run) for run in runs], [asdict(loss) for loss in losses]
        print_json({**asdict(current), "crawls": crawls, "site_losses": sites})
    else:
        parts = [describe_funnel(current, folder), describe_losses(losses), describe_runs(runs)]
        print("\n\n".join(filter(None, parts)))
    if pending_warc_files(workspace):
        tell('The crawl has pages that are not counted here until "build" takes them in.')


@app.command()
def dropped(
    folder: Folder,
    reason: Annotated[
        str | None, typer.Option(metavar="TEXT", help='Only this reason, as "status" names it.')
    ] = None,
    with_text: Annotated[
        bool,
        typer.Option(
            "--text", help="Show dropped texts, and the blocks removed from pages, in full."
        ),
    ] = False,
    limit: Limit = None,
    as_json: AsJson = False,
) -> None:
    """List what was dropped, and why."""
    corpus = open_corpus(folder)
    drops = corpus.dropped(reason)
    if not (with_text or reason):
        drops = without_blocks(drops) if as_json else with_blocks_counted(drops)
    for drop in islice(drops, limit):
        text = corpus.dropped_text(drop) if with_text else drop.paragraph or ""
        if as_json:
            unit = "text" if drop.paragraph is None else "paragraph"
            about = {"source": drop.source, "reason": drop.reason, "detail": drop.detail}
            print_json({**about, "unit": unit, "text": text})
        else:
            detail = f" ({drop.detail})" if drop.detail else ""
            lines = [f"{drop.source}: {drop.reason}{detail}", *text.splitlines()]
            print(printable("\n    ".join(lines)))


def _translations(options: list[str]) -> dict[str, str]:
    named = {code.strip(): place for code, _, place in (each.partition("=") for each in options)}
    if len(named) < len(options):
        raise UsageError("--translation names a language twice. To add many files, name a folder.")
    return named


def _tiers(pairs: list[str] | None) -> dict[str, str]:
    from corpusmith.corpora.interlinear.tiers import read_roles

    return read_roles(pairs or ())


def _names(columns: str | None) -> list[str] | None:
    return None if columns is None else [name.strip() for name in columns.split(",")]
