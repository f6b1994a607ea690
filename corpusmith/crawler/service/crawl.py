"""Crawling for a corpus: starts runs, lists them, and erases pages from what they wrote."""

import logging
import math
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from corpusmith.core.errors import CorpusmithError, UsageError, suggest
from corpusmith.core.progress import SILENT, Progress
from corpusmith.crawler.plan import CrawlPlan, SitePartition
from corpusmith.crawler.report import CrawlReport, forget_errors, load_runs
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

__all__ = [
    "CrawlReport",
    "check_recipes",
    "check_seeds",
    "crawl",
    "crawl_runs",
    "distrust_hosts",
    "erase_from_crawl",
    "not_fetched",
    "refuse_private",
    "require_reached",
]


def crawl(
    workspace: Workspace,
    urls: Iterable[str] = (),
    *,
    seed_file: Path | None = None,
    max_pages: int | None = None,
    delay: float | None = None,
    progress: Progress = SILENT,
    web: bool = False,
    part: str | None = None,
    recipes: Iterable[str] = (),
    recrawl: bool = False,
    max_minutes: float | None = None,
    job: str = "",
    render: bool | None = None,
    public_only: bool = False,
) -> CrawlReport:
    """Crawl the sites of the URLs and recipes; with neither, all that the corpus knows of."""
    from corpusmith.cleaning.langid.config import LanguageFilterConfig
    from corpusmith.crawler.subprocess import run_crawl
    from corpusmith.crawler.urls import host_of, name_of, seed_url

    if seed_file:
        from corpusmith.crawler.seeds import read_seeds

        urls = [*urls, *read_seeds(seed_file)]
    settings = workspace.settings.crawl
    if max_pages is not None and max_pages < 1:
        raise UsageError("The number of pages must be at least 1.")
    for name, value in (("delay", delay), ("max_minutes", max_minutes)):
        if value is not None:
            if not 0 <= value < math.inf:
                raise UsageError(f"{name} must be a number from 0 up; got {value}.")
            settings = replace(settings, **{name: value})  # type: ignore[arg-type]
    if render is not None:
        settings = replace(settings, render=render)
    plan = CrawlPlan(
        folder=workspace.crawl_folder,
        store=workspace.store.path,
        settings=settings,
        language=workspace.language,
        language_filter=LanguageFilterConfig.of(workspace.language, workspace.settings.cleaning),
        seeds=tuple(dict.fromkeys(map(seed_url, urls))),
        recipes=tuple(recipes),
        web=web,
        part=SitePartition.parse(part) if part else SitePartition(),
        max_pages=max_pages,
        recrawl=recrawl,
        job=job,
        public_only=public_only,
        settings_file=workspace.settings_path,
    )
    check_seeds(workspace, plan.seeds)
    check_recipes(workspace, plan.recipes)
    if public_only:
        refuse_private(plan.seeds)
    is_local = {name_of(host_of(url)) for url in plan.seeds} in ({"127.0.0.1"}, {"localhost"})
    if not (settings.contact or is_local or crawl_runs(workspace, 1)):
        progress.note('Set "contact" in corpus.toml, so that the owners of sites can reach you.')
    report = require_reached(run_crawl(plan, progress))
    if report.shells:
        progress.note(
            f"Most pages of {', '.join(report.shells[:5])} are empty without JavaScript. "
            'Try "corpusmith crawl" with --render.'
        )
    return report


def refuse_private(urls: Iterable[str]) -> None:
    """Keep private hosts from becoming seeds, which would open them to the owner's later crawls."""
    from corpusmith.crawler.address_filter import AddressFilter, PrivateAddressError
    from corpusmith.crawler.urls import host_of, name_of

    for name in dict.fromkeys(name_of(host_of(url)) for url in urls):
        try:
            with suppress(OSError, UnicodeError):
                AddressFilter(()).addresses(name)
        except PrivateAddressError:
            raise UsageError(
                f"{name} is a private address, and a public server does not crawl those."
            ) from None


def distrust_hosts(workspace: Workspace) -> None:
    """Let no host that the corpus names so far be private, until the owner gives it as a seed."""
    from corpusmith.crawler.frontier import Frontier
    from corpusmith.crawler.scope import distrust_named

    recipes = workspace.settings.crawl.recipes.values()
    if recipes or workspace.crawl_folder.is_dir():
        workspace.crawl_folder.mkdir(exist_ok=True)
        with closing(Frontier(workspace.crawl_folder)) as frontier:
            distrust_named(frontier, recipes)


def require_reached(report: CrawlReport) -> CrawlReport:
    if report.ending == "reached nothing":
        lines = ["The crawl reached nothing.", *report.errors[:5]]
        if any(error.startswith("https://") for error in report.errors):
            lines.append("If the site has no https, give its address with http:// before it.")
        raise CorpusmithError("\n  ".join(lines))
    return report


def check_seeds(workspace: Workspace, urls: Iterable[str]) -> tuple[str, ...]:
    """The URLs as the crawler spells them. A faulty one is refused, as are all if barred."""
    from corpusmith.crawler.barred_hosts import BarredHosts
    from corpusmith.crawler.urls import host_of, seed_url

    seeds = tuple(dict.fromkeys(map(seed_url, urls)))
    barred = BarredHosts(workspace.settings.crawl.barred_hosts)
    if seeds and all(host_of(url) in barred for url in seeds):
        raise UsageError(f"{host_of(seeds[0])} is among the barred hosts. Lift the bar first.")
    return seeds


def check_recipes(workspace: Workspace, names: Iterable[str]) -> None:
    """Refuse unknown names and faulty recipes before any page is fetched."""
    from corpusmith.crawler.recipes import check_recipe

    recipes = workspace.settings.crawl.recipes
    for name in names:
        if name not in recipes:
            raise UsageError(f'corpus.toml has no recipe "{name}". {suggest(name, recipes)}')
    for name, recipe in recipes.items():
        check_recipe(name, recipe)


def crawl_runs(workspace: Workspace, limit: int = 10) -> list[CrawlReport]:
    """The latest runs, newest first."""
    return load_runs(workspace.store, limit)


def not_fetched(workspace: Workspace) -> Iterator[tuple[str, str]]:
    """Each URL that the crawler left or could not get, with the reason."""
    from corpusmith.crawler.frontier import FILE, Frontier

    if (workspace.crawl_folder / FILE).exists():
        with closing(Frontier(workspace.crawl_folder)) as frontier:
            yield from frontier.not_fetched()


def erase_from_crawl(workspace: Workspace, urls: Collection[str]) -> int:
    """Blank these URLs' records in the WARC files, forget them, and count the records.

    A call that was cut short can be repeated.
    """
    forget_errors(workspace.store, urls)
    if not (urls and workspace.crawl_folder.is_dir()):
        return 0
    from corpusmith.crawler.run import locked_frontier
    from corpusmith.crawler.warc_files import erase

    with locked_frontier(workspace.crawl_folder, "erase") as frontier:
        erased = erase(workspace.crawl_folder, urls)
        with frontier.transaction():
            for url in urls:
                frontier.forget(url)
            frontier.execute(
                """DELETE FROM urls WHERE state = 'redirected'
                AND note NOT IN (SELECT url FROM urls)"""
            )
            # A section is named after the paths of its URLs.
            frontier.execute("DELETE FROM sections WHERE id NOT IN (SELECT section FROM urls)")
    logger.info("Erased %d records from the WARC files", erased)
    return erased
