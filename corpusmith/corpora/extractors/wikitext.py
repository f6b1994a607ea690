"""The prose of a wiki article, without boxes, references, images and categories.

The page is rendered to plain text in which control characters mark the lines that are not running
text, and the holes that ``wiki_holes`` deals with. A dump's templates are not expanded, since most
are programs: ``wiki_rules`` says what the common ones show.
"""

import html
import re
from collections.abc import Iterator

import mwparserfromhell
from mwparserfromhell import nodes
from mwparserfromhell.wikicode import Wikicode

from corpusmith.core.document import Document, Drop, Outcome, Paragraph, ParagraphKind
from corpusmith.core.reasons import CAPTION, LINKS, REFERENCE, TEMPLATE
from corpusmith.corpora.attribute_names import one_line
from corpusmith.corpora.extractors import wiki_links
from corpusmith.corpora.extractors.wiki_holes import HOLES, hole, whole_sentences
from corpusmith.corpora.extractors.wiki_rules import WikiRules, general_rules, plain_name

_REMOVED_TAGS = {
    **dict.fromkeys(("ref", "references"), REFERENCE),
    **dict.fromkeys(("gallery", "imagemap"), CAPTION),
    **dict.fromkeys(("graph", "includeonly", "mapframe", "templatedata", "timeline"), TEMPLATE),
    **dict.fromkeys(("categorytree", "indicator", "inputbox", "templatestyles"), TEMPLATE),
}
_NO_WORDS = frozenset({"ce", "chem", "hiero", "math", "score", "source", "syntaxhighlight"})
_STYLE = re.compile(r"'{2,5}|__[^\W\d]+__")
_PAGE_NAME = re.compile(r"\{\{ *(?:FULL|BASE|SUB)?PAGENAME *\}\}")
_CONTROLS = re.compile(r"[\x01-\x05]")
_HOLLOW = re.compile(r"\s*\([\s,;:]*\)|(?<=\()[\s,;]+|[\s,;]+(?=\))")
_VARIANTS = re.compile(r"-\{(?:([A-Za-z;]{1,6})\|)?([^{}]*)\}-")
_FIRST_VARIANT = re.compile(r"\s*[a-z]{2,3}(?:-[a-z]+)?\s*:([^;]*)")
_UNPARSED = re.compile(r"\{\{|\}\}|\[\[|\]\]|\{\||\|\}|</?ref\b|(?<=\n)[|!]")
_STRAY_TAG = re.compile(
    r"</?(?:[biu]|big|font|small|span|su[bp]|(blockquote|center|div|p|table|t[dhr]))\b[^<>]*>", re.I
)
_ARGUMENT = re.compile(r"\{([^{}]+)\}")
_NUMBER = re.compile(r"[-−+]?[\d.,/+ ]*\d")
_RANGES = {"-": "–", "–": "–", "to": "–", "to(-)": "–", "and": "–", "x": " × ", "by": " × "}
_UNITS = {"C": "°C", "F": "°F", "km2": "km²", "m2": "m²", "m3": "m³", "sqmi": "mi²"}
_HEAD, _ITEM, _ROW = "\x01", "\x02", "\x03"
_KINDS: dict[str, ParagraphKind] = {_HEAD: "head", _ITEM: "item", _ROW: "table"}


def extract(data: bytes, rules: WikiRules | None = None, title: str = "") -> Outcome:
    renderer = _Renderer(data.decode(errors="replace"), rules or general_rules())
    # A heading or a table is one only at the start of its line.
    text = wiki_links.without_namespaces(data).decode(errors="replace")
    text = _CONTROLS.sub("", _PAGE_NAME.sub(lambda name: title or name[0], text))
    # A stray '' would otherwise keep the parser from seeing the end of a table or a reference.
    shown = renderer.plain(mwparserfromhell.parse(text, skip_style_tags=True))
    drops: list[Drop] = []
    paragraphs = []
    for words, kind in _blocks(_VARIANTS.sub(_variant, _STYLE.sub("", shown))):
        words = whole_sentences(words, drops, renderer.removed)
        if any(map(str.isalnum, words)):
            paragraphs.append(Paragraph(one_line(_HOLLOW.sub("", words)), kind))
    while paragraphs and paragraphs[-1].kind == "head":
        renderer.removed.append(Drop(REFERENCE, "", paragraphs.pop().text))
    return Outcome(Document({}, paragraphs), tuple(drops), tuple(renderer.removed))


class _Renderer:
    def __init__(self, text: str, rules: WikiRules) -> None:
        self._rules = rules
        self._namespaces = wiki_links.Namespaces(text, rules.hidden_namespaces)
        self.removed: list[Drop] = []

    def plain(self, code: Wikicode | None) -> str:
        found = code.nodes if code else []
        pieces: list[str] = []
        starts_line = True
        for number, node in enumerate(found):
            following = found[number + 1] if number + 1 < len(found) else None
            after = following.value if isinstance(following, nodes.Text) else ""
            if starts_line and self._stands_apart(
                node, after, is_last=not following and number > 0
            ):
                self._remove(LINKS if isinstance(node, nodes.Wikilink) else TEMPLATE, node)
            elif piece := self._shown(node):
                pieces.append(piece)
                starts_line = piece.rstrip(" \t").endswith("\n") or (
                    starts_line and piece.isspace()
                )
        return "".join(pieces)

    def _stands_apart(self, node: nodes.Node, after: str, is_last: bool) -> bool:
        """Whether what starts a line is a box or a category, and not a sentence's first word."""
        ends_line = is_last or after.lstrip(" \t").startswith("\n")
        if isinstance(node, nodes.Wikilink):
            return ends_line and self._namespaces.may_be_alias(str(node.title).strip())
        if not isinstance(node, nodes.Template) or self._call(node)[0] is not None:
            return False
        if after.lstrip()[:1].islower() and "\n" not in node:
            return False
        return ends_line or "\n" in node or after.lstrip().startswith("'''")

    def _remove(self, reason: str, markup: object) -> str:
        if text := one_line(str(markup or "")):
            self.removed.append(Drop(reason, "", text))
        return ""

    def _shown(self, node: nodes.Node) -> str:
        if isinstance(node, nodes.Text):
            text = html.unescape(_STRAY_TAG.sub(lambda tag: " " if tag[1] else "", node.value))
            return _UNPARSED.sub(lambda found: hole(found[0]), text)
        if isinstance(node, nodes.HTMLEntity):
            return html.unescape(str(node))
        if isinstance(node, nodes.Heading):
            return f"\n{_HEAD}{self.plain(node.title)}\n"
        if isinstance(node, nodes.Wikilink):
            return self._link(node)
        if isinstance(node, nodes.ExternalLink):
            return self.plain(node.title) if node.brackets else str(node.url)
        if isinstance(node, nodes.Template):
            return self._template(node)
        if isinstance(node, nodes.Argument):
            return self.plain(node.default) or hole(str(node))
        return self._tag(node) if isinstance(node, nodes.Tag) else ""

    def _link(self, node: nodes.Wikilink) -> str:
        target = str(node.title).strip()
        if self._namespaces.key(target) == wiki_links.FILE:
            return self._remove(CAPTION, node)
        if self._namespaces.is_hidden(target, bool(node.text)):
            return self._remove(LINKS, node)
        return self.plain(node.text) or wiki_links.shown_target(self.plain(node.title).strip())

    def _call(self, node: nodes.Template) -> tuple[str | None, str, dict[str, Wikicode]]:
        """A template's pattern, name and arguments. ``{{formatnum:5}}`` has one in its name."""
        name = re.sub(r"(?s)<!--.*?-->", "", str(node.name)).strip()
        arguments = {str(each.name).strip(): each.value for each in node.params}
        prefix, colon, rest = name.partition(":")
        if self._namespaces.key(name) == wiki_links.TEMPLATE:
            name = rest
        elif colon:
            name, arguments = prefix + colon, {"1": mwparserfromhell.parse(rest)}
        return self._rules.pattern(plain_name(name)), name, arguments

    def _template(self, node: nodes.Template) -> str:
        pattern, name, arguments = self._call(node)
        missing = hole(f"{{{{{name}}}}}")
        if pattern is None:
            return missing

        def argument(place: re.Match[str]) -> str:
            if place[1] == "quantity":
                values = [self.plain(v).strip() for key, v in arguments.items() if key.isdigit()]
                return _quantity(values) or missing
            given = (self.plain(arguments.get(key)).strip() for key in place[1].split("|"))
            return next(filter(None, given), missing)

        return _ARGUMENT.sub(argument, pattern) if pattern else self._remove(TEMPLATE, node)

    def _tag(self, node: nodes.Tag) -> str:
        name = str(node.tag).strip().lower()
        if name in _REMOVED_TAGS:
            return self._remove(_REMOVED_TAGS[name], node.contents)
        if name in _NO_WORDS:
            return hole(f"<{name}>")
        content = self.plain(node.contents)
        if name in ("li", "dt", "dd"):
            return f"\n{_ITEM}{content}"
        if name in ("td", "th"):
            return f" {one_line(content.translate(dict.fromkeys(map(ord, _KINDS), ' ')))} "
        if name in ("table", "tr"):
            return f"\n{_ROW}{content}\n"
        if name in ("p", "div", "blockquote", "hr", "poem", "center"):
            return f"\n\n{content}\n\n"
        return " " if name == "br" else content


def _quantity(values: list[str]) -> str:
    """A measure in the unit that its author wrote: ``5|km|mi``, ``5|to|9|km`` or ``6|ft|2|in``."""
    shown = ""
    for number, unit in zip(values[::2], values[1::2], strict=False):
        if not _NUMBER.fullmatch(number) or not unit:
            break
        shown += number + (_RANGES.get(unit) or f" {_UNITS.get(unit, unit)} ")
    return shown.strip()


def _variant(markup: re.Match[str]) -> str:
    """``-{...}-`` guards words from conversion between scripts, or spells them for each."""
    if set(markup[1] or "") & set("HT"):
        return ""
    first = _FIRST_VARIANT.match(markup[2])
    return first[1].strip() if first else markup[2]


def _blocks(text: str) -> Iterator[tuple[str, ParagraphKind]]:
    """As in a wiki, lines of running text go on until an empty one."""
    running: list[str] = []
    for line in [*text.split("\n"), ""]:
        kind = _KINDS.get(line[:1], "")
        is_in_sentence = running and running[-1].rstrip()[-1].isalnum()
        if not kind and (line if is_in_sentence else HOLES.sub("", line)).strip():
            running.append(line)
            continue
        yield " ".join(running), ""
        yield line[1:] if kind else line, kind
        running = []
