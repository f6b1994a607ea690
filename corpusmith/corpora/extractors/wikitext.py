"""The prose of a wiki article, without templates, references, images and categories."""

import html
import re
from collections.abc import Iterator

import mwparserfromhell
from mwparserfromhell import nodes
from mwparserfromhell.wikicode import Wikicode

from corpusmith.core.document import Document, Outcome, Paragraph, ParagraphKind
from corpusmith.corpora.attribute_names import one_line

_UNSEEN = frozenset(
    {"chem", "gallery", "graph", "hiero", "imagemap", "mapframe", "math", "ref", "references"}
    | {"score", "source", "syntaxhighlight", "templatedata", "timeline"}
)
# A namespace has a name of its own in each language, but no space after its colon.
_NAMESPACE = re.compile(r"[^:#]+:(?![\s_])|[^:]+:.*\.(jpe?g|png|svg|gif|tiff?|ogg|webm)\s*$", re.I)
_STYLE = re.compile(r"'{2,5}|__[^\W\d_]+__")
_HOLLOW = re.compile(r"\s*\([\s,;:]*\)")
_HEAD, _ITEM, _ROW = "\x01", "\x02", "\x03"
_KINDS: dict[str, ParagraphKind] = {_HEAD: "head", _ITEM: "item", _ROW: "table"}


def extract(data: bytes) -> Outcome:
    # A stray '' would otherwise keep the parser from seeing the end of a table or a reference.
    code = mwparserfromhell.parse(data.decode(errors="replace"), skip_style_tags=True)
    paragraphs = list(_paragraphs(_STYLE.sub("", _plain(code))))
    while paragraphs and paragraphs[-1].kind == "head":
        paragraphs.pop()
    return Outcome(Document({}, paragraphs))


def _plain(code: Wikicode | None) -> str:
    """The text, with a control character before each line that is not running text."""
    return "".join(map(_shown, code.nodes)) if code else ""


def _shown(node: nodes.Node) -> str:
    if isinstance(node, nodes.Text | nodes.HTMLEntity):
        return html.unescape(str(node))
    if isinstance(node, nodes.Heading):
        return f"\n{_HEAD}{_plain(node.title)}\n"
    if isinstance(node, nodes.Wikilink):
        target = str(node.title).strip()
        is_prose = target.startswith(":") or not _NAMESPACE.match(target)
        return _plain(node.text or node.title).lstrip(":") if is_prose else ""
    if isinstance(node, nodes.ExternalLink):
        return _plain(node.title) if node.brackets else str(node.url)
    return _tag(node) if isinstance(node, nodes.Tag) else ""


def _tag(node: nodes.Tag) -> str:
    name = str(node.tag).strip().lower()
    if name in _UNSEEN:
        return ""
    content = _plain(node.contents)
    if name in ("li", "dt", "dd"):
        return f"\n{_ITEM}{content}"
    if name in ("td", "th"):
        return f" {one_line(content.translate(dict.fromkeys(map(ord, _KINDS), ' ')))} "
    if name in ("table", "tr"):
        return f"\n{_ROW}{content}\n"
    if name in ("p", "div", "blockquote", "hr", "poem", "center"):
        return f"\n\n{content}\n\n"
    return " " if name == "br" else content


def _paragraphs(text: str) -> Iterator[Paragraph]:
    """As in a wiki, lines of running text go on until an empty one."""
    running: list[str] = []
    for line in [*text.split("\n"), ""]:
        kind = _KINDS.get(line[:1], "")
        if line.strip() and not kind:
            running.append(line)
            continue
        parts: list[tuple[str, ParagraphKind]] = [(" ".join(running), ""), (line[1:], kind)]
        for words, found in parts:
            if any(map(str.isalnum, words)):
                yield Paragraph(one_line(_HOLLOW.sub("", words)), found)
        running = []
