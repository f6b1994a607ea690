"""Portal recipes: which pages are a portal's articles, and where their parts stand."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from corpusmith.core.document import Drop, Outcome, Page, Paragraph, Region
from corpusmith.core.errors import CorpusmithError, InputError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.reasons import LINKS, OUTSIDE_RECIPE
from corpusmith.core.settings.crawl import Recipe

COMMENTS = "comments"

_REVISION = 3
_FIELDS = ("title", "date", "author", "rubric")
_PARTS = (*_FIELDS, "body", "comments", "remove")
_LINKS = "descendant-or-self::*[self::a or self::link][not(contains(@rel, 'nofollow'))]/@href"
_IS_XPATH = re.compile(r"\s*(\.?\.?/|\(|(string|normalize-space|substring[\w-]*|concat)\()")


@dataclass(frozen=True)
class RecipeExtractor:
    """Extracts the pages that a recipe matches."""

    recipes: Mapping[str, Recipe]
    language: str

    @property
    def fingerprint(self) -> str:
        """The same when only a range or a listing changes, which changes no page's text."""
        if not self.recipes:
            return ""
        shapes = [
            [recipe.match or _sites(recipe), recipe.date_format, recipe.calendar]
            + [getattr(recipe, part) for part in _PARTS]
            for recipe in self.recipes.values()
        ]
        return fingerprint(_REVISION, self.language, shapes)

    def __call__(self, page: Page, letters: str = "") -> Outcome | None:
        """None if the page is not an article of any recipe."""
        url = page.fields.get("url", "")
        if page.media_type != "text/html" or not url:
            return None
        for name, recipe in self.recipes.items():
            check_selectors(name, recipe)
            if matches(recipe, url) and (outcome := self.apply(recipe, page, letters)):
                return outcome
        return None

    def apply(self, recipe: Recipe, page: Page, letters: str = "") -> Outcome | None:
        """None if the recipe finds no body in the page."""
        from corpusmith.cleaning.extraction.page_metadata import page_fields
        from corpusmith.cleaning.extraction.pages import finish_document, parse_html
        from corpusmith.text.decoding import decode

        tree = parse_html(decode(page.data, page.charset, letters))
        if tree is None:
            return None
        found = page_fields(tree, page.fields.get("url", ""))
        unwanted = _outermost(_select(tree, recipe.remove))
        removed = [drop for item in unwanted for drop in _left_out(item)]
        _cut_out(unwanted)
        named = self._fields(recipe, tree)
        comments = _outermost(_select(tree, recipe.comments))
        within = (Region("div", 2, {"type": COMMENTS}),)
        discussion = [replace(it, within=within) for it in _paragraphs(comments)]
        _cut_out(comments)
        parts = _outermost(_select(tree, recipe.body))
        if not (body := _paragraphs(parts)):
            return None
        _cut_out(parts)
        title = named.get("title")
        if title and all(" ".join(it.text.split()) != title for it in body[:3]):
            body.insert(0, Paragraph(title, "head"))
        body = [replace(it, within=(Region("div", 1, {"type": "article"}),)) for it in body]
        # The title, and text that a selector gave as strings, are still in the tree.
        kept = {" ".join(it.text.split()) for it in (*body, *discussion)}
        removed += [drop for drop in _left_out(tree) if drop.paragraph not in kept]
        outcome = finish_document([*body, *discussion], {**found, **page.fields, **named})
        return replace(outcome, removed=tuple(removed))

    def _fields(self, recipe: Recipe, tree: Any) -> dict[str, str]:
        fields: dict[str, str] = {}
        for name in _FIELDS:
            found = _select(tree, getattr(recipe, name))
            if name == "date":
                fields |= self._date_fields(recipe, found[0]) if found else {}
            else:
                values = list(dict.fromkeys(filter(None, map(_text, found))))
                fields[name] = "; ".join(values[:1] if name == "title" else values)
        return {name: value for name, value in fields.items() if value}

    def _date_fields(self, recipe: Recipe, item: Any) -> dict[str, str]:
        """A date that is not understood, or is converted, is also kept as it was printed."""
        from corpusmith.text.dates import ascii_digits, iso_date

        # HTML wants a datetime attribute to be Gregorian, whatever the page shows.
        stamp, printed = "" if isinstance(item, str) else item.get("datetime", ""), _text(item)
        for text, calendar in ((stamp, None), (printed, recipe.calendar or None)):
            day = iso_date(
                text, self.language, recipe.date_format, is_dateline=True, calendar=calendar
            )
            if day:
                is_converted = day[:4] not in ascii_digits(text) and "%y" not in recipe.date_format
                return {"date": day, "dateline": text if is_converted else ""}
        return {"dateline": printed or stamp}


def matches(recipe: Recipe, url: str) -> bool:
    """A recipe is for the URLs in which its pattern is found, or else for all of its sites."""
    from corpusmith.crawler.urls import canonical, host_of, site_of

    if recipe.match:
        return bool(re.search(recipe.match, url))
    known = canonical(url)
    return known is not None and site_of(host_of(known)) in _sites(recipe)


def listed_links(
    recipe: Recipe, tree: Any, url: str, encoding: str = "utf-8"
) -> tuple[list[str], list[str]]:
    """A listing's links to articles and to further listings."""
    from corpusmith.crawler.links import base_of, resolve_all

    base = base_of(tree, url)
    further = resolve_all(base, _references(tree, recipe.next), encoding)
    articles = resolve_all(base, _references(tree, recipe.links), encoding)
    return [link for link in articles if link not in further], further


def _references(tree: Any, selector: str) -> Iterator[str]:
    for item in _select(tree, selector):
        yield from [item] if isinstance(item, str) else item.xpath(_LINKS)


def check_recipe(name: str, recipe: Recipe) -> None:
    check_selectors(name, recipe)
    try:
        _sites(recipe)
    except CorpusmithError as error:
        raise InputError("corpus.toml", str(error), f"recipe {name}") from None


def check_selectors(name: str, recipe: Recipe) -> None:
    for part in (*_PARTS, "links", "next"):
        selector = getattr(recipe, part)
        if selector and _compiled(selector) is None:
            cause = f'"{selector}" is neither CSS nor XPath. XPath starts with / or (.'
            raise InputError("corpus.toml", cause, f"recipe {name}, {part}")
    try:
        re.compile(recipe.match)
    except re.error as error:
        cause = f"this is not a regular expression: {error}."
        raise InputError("corpus.toml", cause, f"recipe {name}, match") from None


def _sites(recipe: Recipe) -> list[str]:
    from corpusmith.crawler.urls import host_of, numbered, seed_url, site_of

    firsts = (next(numbered(template)) for template in (*recipe.urls, *recipe.listings))
    return sorted({site_of(host_of(seed_url(url))) for url in firsts})


@lru_cache(maxsize=256)
def _compiled(selector: str) -> Any:
    from cssselect import SelectorError
    from lxml import etree
    from parsel.csstranslator import css2xpath

    try:
        path = etree.XPath(selector if _IS_XPATH.match(selector) else css2xpath(selector))
        path(etree.Element("html"))
    except (SelectorError, etree.XPathError, ValueError):
        return None
    return path


def _select(tree: Any, selector: str) -> list[Any]:
    """Elements, or strings where the selector names attributes or text."""
    found = _compiled(selector)(tree) if selector else []
    return found if isinstance(found, list) else [str(found)]


def _outermost(found: list[Any]) -> list[Any]:
    """Without the elements that lie inside another, whose text would come twice."""
    chosen = set(found)
    return [it for it in found if isinstance(it, str) or chosen.isdisjoint(it.iterancestors())]


def _cut_out(found: list[Any]) -> None:
    for item in found:
        if not isinstance(item, str):
            item.clear(keep_tail=True)


def _left_out(item: Any) -> list[Drop]:
    from corpusmith.cleaning.extraction.blocks import blocks_of

    return [
        Drop(LINKS if block.linked > 0.5 else OUTSIDE_RECIPE, "", " ".join(block.text.split()))
        for block in ([] if isinstance(item, str) else blocks_of(item))
    ]


def _paragraphs(found: list[Any]) -> list[Paragraph]:
    from corpusmith.cleaning.extraction.blocks import paragraphs_of

    paragraphs: list[Paragraph] = []
    for item in found:
        paragraphs += [Paragraph(_text(item))] if isinstance(item, str) else paragraphs_of(item)
    return [paragraph for paragraph in paragraphs if paragraph.text]


def _text(item: Any) -> str:
    if not isinstance(item, str):
        item = item.get("content") or " ".join(it.text for it in _paragraphs([item]))
    return " ".join(item.split())
