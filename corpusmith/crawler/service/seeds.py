"""Before a crawl: finding seeds, and trying a recipe on one page."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from corpusmith.cleaning.extraction.pages import parse_html
from corpusmith.core.document import Document, Page
from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.core.terminal import printable
from corpusmith.corpora.warc import read_records
from corpusmith.crawler.links import page_encoding
from corpusmith.crawler.plan import CrawlPlan, user_agent
from corpusmith.crawler.recipes import RecipeExtractor, listed_links, matches
from corpusmith.crawler.seeds import search, word_tuples
from corpusmith.crawler.service.crawl import check_recipes, require_reached
from corpusmith.crawler.subprocess import run_crawl
from corpusmith.crawler.urls import numbered, seed_url
from corpusmith.storage.workspace import Workspace
from corpusmith.text.alphabets import letters_of
from corpusmith.text.decoding import decode, open_binary, read_lines


@dataclass(frozen=True)
class RecipePreview:
    """What a recipe finds in one page."""

    article: Document | None
    links: list[str]
    further: list[str]
    applies: bool
    """Whether a build would use the recipe for this URL."""


def search_tuples(
    workspace: Workspace, sample: Path | None, count: int, size: int, seed: int
) -> list[tuple[str, ...]]:
    language = workspace.language
    sample = sample or language.data_file("sample.txt")
    if sample is None:
        raise UsageError("The corpus has no language sample. Give running text with --sample FILE.")
    lines = read_lines(sample, letters=letters_of(language))
    return word_tuples(lines, language.lower, count, size, seed)


def find_seeds(
    workspace: Workspace,
    endpoint: str,
    tuples: Iterable[tuple[str, ...]],
    progress: Progress = SILENT,
) -> Iterator[str]:
    """Each URL that the searches find, once. Engines that do not answer are named."""
    settings = workspace.settings.crawl
    seen: set[str] = set()
    failures: dict[str, None] = {}
    for number, words in enumerate(tuples):
        time.sleep(settings.delay if number else 0)
        urls, failed = search(
            endpoint, words, user_agent(settings), settings.timeout, settings.proxy
        )
        failures |= dict.fromkeys(failed)
        for url in urls:
            if url not in seen:
                seen.add(url)
                yield url
    if failures:
        refusal = printable(
            f"Search engines refused or did not answer ({'; '.join(failures)[:500]})."
        )
        if not seen:
            raise CorpusmithError(f"{refusal} Try later, or turn on other engines in SearXNG.")
        progress.note(f"{refusal} The list may be short.")


def try_recipe(workspace: Workspace, name: str, source: str) -> RecipePreview:
    """Apply a recipe to a URL or to a saved page. Nothing is stored."""
    check_recipes(workspace, [name])
    recipe = workspace.settings.crawl.recipes[name]
    if "://" in source:
        page = fetch_page(workspace, seed_url(source))
    else:
        with open_binary(Path(source).expanduser()) as file:
            page = Page(file.read(), "text/html")
    letters, url = letters_of(workspace.language), page.fields.get("url")
    outcome = RecipeExtractor({}, workspace.language.code).apply(recipe, page, letters)
    links: list[str] = []
    further: list[str] = []
    tree = parse_html(decode(page.data, page.charset, letters))
    if recipe.listings and tree is not None:
        base = url or seed_url(next(numbered(recipe.listings[0])))
        encoding = page_encoding(page.data, page.charset, letters)
        links, further = listed_links(recipe, tree, base, encoding)
    article = outcome.document if outcome else None
    return RecipePreview(article, links, further, url is None or matches(recipe, url))


def fetch_page(workspace: Workspace, url: str, *, public_only: bool = False) -> Page:
    """One page, by a crawl of its own and so as politely as any."""
    settings = replace(workspace.settings.crawl, sitemaps=False, max_depth=0)
    with TemporaryDirectory() as folder:
        store, language = workspace.store.path, workspace.language
        plan = CrawlPlan(Path(folder), store, settings, language, None, (url,), max_pages=1)
        require_reached(run_crawl(replace(plan, recorded=False, public_only=public_only), SILENT))
        for path in Path(folder).glob("*.warc.gz"):
            with path.open("rb") as file:
                for found, _ in read_records(file, url):
                    if found and isinstance(found.content, Page):
                        return found.content
    raise CorpusmithError(f"{url} is not a page.")
