"""Commands that crawl, and that prepare a crawl."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import (
    MOST_ROWS,
    AsJson,
    Folder,
    command_group,
    open_workspace,
    print_json,
    tell,
    tell_to_build,
)
from corpusmith.cli.crawler import jobs
from corpusmith.cli.crawler.reports import describe_run
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.terminal import TerminalProgress, printable

app = command_group()
app.add_typer(jobs.app, name="jobs")


@app.command("crawl")
def crawl_command(
    folder: Folder,
    urls: Annotated[
        list[str] | None,
        typer.Argument(metavar="[URL]...", help="Where to start. With none, the crawl goes on."),
    ] = None,
    seeds: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A list or a table of URLs to start from.")
    ] = None,
    recipes: Annotated[
        list[str] | None,
        typer.Option("--recipe", metavar="NAME", help="Crawl this portal of corpus.toml."),
    ] = None,
    max_pages: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Stop after this many pages.")
    ] = None,
    max_minutes: Annotated[
        float | None, typer.Option(min=0, metavar="N", help="Stop after this many minutes.")
    ] = None,
    delay: Annotated[
        float | None,
        typer.Option(min=0, metavar="SECONDS", help="Pause between requests to a host."),
    ] = None,
    web: Annotated[bool, typer.Option("--web", help="Follow links to other sites too.")] = False,
    part: Annotated[
        str | None,
        typer.Option(metavar="K/N", help="Crawl only share K of N of the sites, such as 2/5."),
    ] = None,
    recrawl: Annotated[
        bool, typer.Option("--recrawl", help="Look at known pages again, even while others wait.")
    ] = False,
    render: Annotated[
        bool, typer.Option("--render", help="Run each page's JavaScript, in Chromium. Slow.")
    ] = False,
) -> None:
    """Fetch pages in the corpus language; "build" makes them searchable."""
    from corpusmith.crawler.service.crawl import crawl
    from corpusmith.crawler.service.ingest import pending_warc_files

    workspace = open_workspace(folder)
    report = crawl(
        workspace,
        urls or (),
        seed_file=seeds,
        recipes=recipes or (),
        max_pages=max_pages,
        max_minutes=max_minutes,
        delay=delay,
        web=web,
        part=part,
        recrawl=recrawl,
        render=render or None,
        progress=TerminalProgress(),
    )
    tell(describe_run(report))
    if not (report.pages or report.waiting):
        tell("Nothing was left to fetch. --recrawl looks for changed pages.")
    if pending_warc_files(workspace):
        tell_to_build(folder)


@app.command()
def crawls(
    folder: Folder,
    limit: Annotated[
        int, typer.Option(min=1, max=MOST_ROWS, metavar="N", help="At most this many runs.")
    ] = 10,
    missed: Annotated[
        bool, typer.Option("--missed", help="List the URLs that were left or failed, and why.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Show the latest crawls: pages, yield by host and by top-level domain, and errors."""
    from corpusmith.crawler.service.crawl import crawl_runs, not_fetched

    workspace = open_workspace(folder)
    if missed:
        for url, reason in not_fetched(workspace):
            if as_json:
                print_json({"url": url, "reason": reason})
            else:
                print(f"{url}\t{reason}")
        return
    for run in crawl_runs(workspace, limit):
        if as_json:
            print_json(asdict(run))
        else:
            print(describe_run(run, shown=20))


@app.command()
def seeds(
    folder: Folder,
    sample: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Running text. Default: the corpus's language sample."),
    ] = None,
    tuples: Annotated[
        int, typer.Option(min=1, max=100_000, metavar="N", help="How many searches to make up.")
    ] = 30,
    words: Annotated[int, typer.Option(min=1, max=10, metavar="N", help="Words a search.")] = 3,
    draw: Annotated[
        int, typer.Option(metavar="N", help="Another number draws other searches.")
    ] = 1,
    searxng: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Send the searches to this SearXNG, and print the URLs."),
    ] = None,
) -> None:
    """Make up web searches that find pages in the corpus language."""
    from corpusmith.crawler.service.seeds import find_seeds, search_tuples

    workspace = open_workspace(folder)
    searches = search_tuples(workspace, sample, tuples, words, draw)
    lines = (
        find_seeds(workspace, searxng, searches, TerminalProgress())
        if searxng
        else map(" ".join, searches)
    )
    found = False
    for line in lines:
        print(line, flush=True)
        found = True
    if not found:
        raise CorpusmithError("The searches found nothing. Try fewer words in each: --words 2.")


@app.command()
def recipe(
    folder: Folder,
    name: Annotated[str, typer.Argument(metavar="NAME", help="A recipe of corpus.toml.")],
    page: Annotated[str, typer.Argument(metavar="URL|FILE", help="An article or a listing.")],
) -> None:
    """Try a portal recipe on one page, and show what it finds."""
    from corpusmith.crawler.service.seeds import try_recipe

    preview = try_recipe(open_workspace(folder), name, page)
    if preview.article is None:
        lines = [f"link: {url}" for url in preview.links] + [
            f"next: {url}" for url in preview.further
        ]
    else:
        lines = [f"{field}: {value}" for field, value in preview.article.fields.items()]
        for paragraph in preview.article.paragraphs:
            part = paragraph.within[0].attributes["type"]
            lines.append(f"[{part}] {paragraph.text}")
    if not lines:
        raise CorpusmithError(f'Recipe {name} finds neither a "body" nor "links" in {page}.')
    print(printable("\n".join(lines)))
    if preview.article is None:
        tell('"body" finds no text here, so the page was read as a listing.')
    elif {"date", "dateline"} <= preview.article.fields.keys():
        tell(
            "Check the date: it is converted from the dateline, or else the page's own. "
            "The recipe's date_format and calendar say how to read the dateline."
        )
    elif "dateline" in preview.article.fields:
        tell(
            'The date was not understood. Give the recipe a date_format, such as "%d/%m/%Y", '
            'or a calendar, such as "persian" or "gregorian".'
        )
    if not preview.applies:
        tell('A build would not use the recipe for this URL: see its "match".')
