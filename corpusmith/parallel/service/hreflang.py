"""Pairs crawled pages with the translations that their ``hreflang`` links name.

A translation is crawled like any page, and the language filter drops it from the corpus itself. A
copy of it goes to the corpus of its language. Either page may name the other, also by an address
that redirects to it.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace

from corpusmith.core.document import Incoming, Page
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.progress import Progress
from corpusmith.core.serialisation import unpack
from corpusmith.crawler.alternates import alternates, version_in
from corpusmith.crawler.frontier import FILE as FRONTIER_FILE
from corpusmith.crawler.frontier import Frontier
from corpusmith.parallel.service.intake import TranslationIntake, translation_code
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace

_REVISION = 1
_DONE = "paired by hreflang"
"""In the store's state: the fingerprint of the pages and languages that were last paired."""
_PAGES = """
    SELECT key, id, came.digest, built.digest IS NOT NULL FROM texts
    JOIN results AS came ON came.text = id AND came.stage = 0
    LEFT JOIN results AS built ON built.text = id AND built.stage = ?
    WHERE origin = 'crawl' AND came.digest IS NOT NULL ORDER BY id
"""


@dataclass(frozen=True)
class _Declared:
    """What a page says of languages."""

    language: str
    versions: Mapping[str, str]


def pair_crawled_pages(workspace: Workspace, progress: Progress) -> None:
    """The caller holds ``workspace.writing``, and has built the corpus's own texts."""
    codes = [translation_code(workspace, code) for code in workspace.settings.crawl.translations]
    rows = workspace.store.execute(_PAGES, (Stage.ANNOTATE,)).fetchall()
    stamp = fingerprint(_REVISION, codes, rows)
    if workspace.store.recall(_DONE) == stamp:
        return
    pages = {url: text for url, text, _, _ in rows}
    kept = {url for url, _, _, is_kept in rows if is_kept}
    declared = dict(_declarations(workspace, pages, progress))
    with TranslationIntake(workspace, "crawl") as intake:
        for code in codes:
            pairs = _pairs(declared, workspace.language.base, code)
            found = [(own, other) for own, other in pairs.items() if own in kept and other in pages]
            for own, other in found:
                intake.hold(code, own, Incoming(other, _page(workspace, pages[other])))
            progress.note(
                f"Crawled pages with a translation in {code}: {len(found):,} of {len(kept):,}."
            )
        intake.store(frozenset(), progress)
    workspace.store.remember(_DONE, stamp)


def _page(workspace: Workspace, text: int) -> Page:
    page = unpack(workspace.texts.result(text, Stage.ORIGINAL) or b"")
    assert isinstance(page, Page)
    sql = "SELECT name, found FROM fields WHERE text = ? AND name IN ('url', 'site')"
    return replace(page, fields={**dict(workspace.store.execute(sql, (text,))), **page.fields})


def _declarations(
    workspace: Workspace, pages: Mapping[str, int], progress: Progress
) -> Iterator[tuple[str, _Declared]]:
    from corpusmith.cleaning.extraction.pages import parse_html
    from corpusmith.text.decoding import decode

    redirects = _redirects(workspace)
    with progress.task("Pairing pages", len(pages)) as advance:
        for url, text in pages.items():
            page = _page(workspace, text)
            has_links = "html" in page.media_type and b"hreflang" in page.data.lower()
            if has_links and (tree := parse_html(decode(page.data, page.charset))) is not None:
                named = alternates(tree, url).items()
                versions = {tag: _reached(other, redirects, pages) for tag, other in named}
                own = (
                    tag for tag, other in versions.items() if other == url and tag != "x-default"
                )
                yield url, _Declared(next(own, tree.get("lang", "").lower()), versions)
            advance(1)


def _redirects(workspace: Workspace) -> dict[str, str]:
    if not (workspace.crawl_folder / FRONTIER_FILE).exists():
        return {}
    with closing(Frontier(workspace.crawl_folder)) as frontier:
        return frontier.redirects()


def _reached(url: str, redirects: Mapping[str, str], pages: Mapping[str, int]) -> str:
    """The stored page to which an address leads; else the address itself."""
    target, seen = url, set()
    while target not in pages and target in redirects and target not in seen:
        seen.add(target)
        target = redirects[target]
    return target if target in pages else url


def _pairs(declared: Mapping[str, _Declared], own: str, code: str) -> dict[str, str]:
    """The URL of each page's translation. What the translation says outlasts a dead link."""
    named = {
        url: other
        for url, page in declared.items()
        if (other := version_in(page.versions, code)) and other != url
    }
    claims = Counter(named.values())
    # One that many pages name is a home page, and translates only the page that it names itself.
    pairs = {url: other for url, other in named.items() if claims[other] == 1}
    back = {
        url: original
        for url, page in declared.items()
        if version_in({page.language: url}, code) and (original := version_in(page.versions, own))
    }
    claims = Counter(back.values())
    for url, original in back.items():
        is_mutual = named.get(original) == url
        if original != url and (
            is_mutual or (claims[original] == 1 and pairs.get(original) not in declared)
        ):
            pairs[original] = url
    return pairs
