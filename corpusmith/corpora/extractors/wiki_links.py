"""Which of a wiki's links are words of the text, and which are files, categories and languages.

Only the dump knows its namespaces, and a page is extracted alone. So the reader puts those that a
page uses into a comment at its start: ``<!--namespaces|6=faili|14=jamii-->``.
"""

import re
from collections.abc import Mapping

from corpusmith.corpora.extractors.wiki_rules import plain_name

FILE, TEMPLATE, CATEGORY = "6", "10", "14"
_CANONICAL = {"file": FILE, "image": FILE, "template": TEMPLATE, "category": CATEGORY}
_PREFIX = re.compile(r"(?:\[\[|\{\{)([^\[\]{}|:\n]{1,50}):")
_COMMENT = re.compile(r"<!--namespaces((?:\|-?\d+=[^|>]*)*)-->")
_MEDIA = re.compile(
    r".*\.(jpe?g|png|svg|gif|tiff?|webp|xcf|og[gav]|opus|webm|wav|mp3|flac|midi?|pdf|djvu|stl)",
    re.IGNORECASE,
)
_LANGUAGE = re.compile(r"[a-z]{2,3}(-[a-z]{1,9}){0,2}|simple")
_PROJECTS = frozenset(
    {"b", "c", "commons", "d", "doi", "m", "meta", "mw", "n", "q", "s", "species", "v", "voy"}
    | {"w", "wikibooks", "wikidata", "wikiquote", "wikisource", "wikt", "wiktionary"}
)


def with_namespaces(text: str, namespaces: Mapping[str, str]) -> str:
    """The page with its comment, if it needs one. ``namespaces`` maps plain names to keys."""
    used = {plain_name(prefix) for prefix in _PREFIX.findall(text)} - _CANONICAL.keys()
    if not (used and namespaces):
        return text
    listed = "".join(f"|{namespaces[name]}={name}" for name in sorted(used & namespaces.keys()))
    return f"<!--namespaces{listed}-->{text}"


def without_namespaces(page: bytes) -> bytes:
    """The page as its dump has it."""
    return page.partition(b"-->")[2] if page.startswith(b"<!--namespaces") else page


class Namespaces:
    """The namespaces of one page. ``aliases`` are further names for files and categories."""

    def __init__(self, text: str, aliases: list[str]) -> None:
        comment = _COMMENT.match(text)
        listed = (entry.split("=", 1) for entry in comment[1].split("|")[1:]) if comment else ()
        own = {name: key for key, name in listed}
        self._keys = {**dict.fromkeys(aliases, CATEGORY), **_CANONICAL, **own}
        self._are_known = bool(comment)

    def key(self, target: str) -> str | None:
        """The namespace that a target names, if any. A picture tells an alias by its suffix."""
        prefix, colon, rest = target.partition(":")
        if not (colon and prefix) or prefix.lower() in _PROJECTS:
            return None
        key = self._keys.get(plain_name(prefix))
        return FILE if key in (None, CATEGORY) and _MEDIA.fullmatch(rest.strip()) else key

    def is_hidden(self, target: str, has_label: bool) -> bool:
        """Whether a link files the page in a category, or leads to it in another language."""
        if key := self.key(target):
            return key == CATEGORY
        prefix, _, rest = target.partition(":")
        if not rest or prefix.lower() in _PROJECTS:
            return False
        if _LANGUAGE.fullmatch(prefix):
            return not has_label
        is_guessed = not (self._are_known or has_label or rest[0] in " _")
        return is_guessed and bool(prefix) and not re.search(r"[\d\s#]", prefix)

    def may_be_alias(self, target: str) -> bool:
        """Whether a link that stands alone on its line would be a category by another name."""
        return bool(re.match(r"[^\d:#]+:.", target)) and not self.key(target)


def shown_target(target: str) -> str:
    """The words of a link that has no label."""
    prefix, _, rest = (target := target.lstrip(":")).partition(":")
    return rest if rest and prefix in _PROJECTS else target
