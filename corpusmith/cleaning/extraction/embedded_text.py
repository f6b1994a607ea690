"""The text that a page carries as JSON, for its scripts to draw.

JSON-LD names the article's body. In a framework's data no key can be relied on, so strings are
grouped by their path of keys, and the path with the most running text is taken.
"""

import html
import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from corpusmith.cleaning.extraction.blocks import Element
from corpusmith.cleaning.extraction.page_metadata import linked_data
from corpusmith.cleaning.extraction.plain_text import ends_sentence

_BLOCK_TAG = re.compile(r"</?(?:p|br|div|li|h[1-6]|t[rdh]|blockquote|figcaption)\b[^<>]*>")
_INLINE_TAG = re.compile(r"</?[a-z][^<>]*>|<!--.*?-->")
_CODE = re.compile(r"<(script|style)\b.*?(?:</\1>|\Z)", re.DOTALL)
_ASSIGNED = re.compile(r"""__\w+(?:["']\])?\s*=\s*(?:JSON\.parse\()?(?=[{"])""")
_NOT_PROSE = re.compile(r"[{}=\\|_]")
_SHORTEST_SENTENCE = 40
_DEEPEST = 40


def stated_body(tree: Element) -> list[str]:
    """The paragraphs of the article as search engines are given it."""
    bodies = (item["articleBody"] for item in linked_data(tree, "articleBody"))
    return _lines(next((body for body in bodies if isinstance(body, str)), ""))


def text_in_scripts(scripts: Sequence[str]) -> list[str]:
    """The paragraphs of the longest text in scripts that are JSON, or assign it to a global."""
    by_path: defaultdict[tuple[str, ...], list[str]] = defaultdict(list)
    for script in scripts:
        for data in _json_in(script):
            for path, text in _strings(data, ()):
                by_path[path] += _lines(text)
    best = max(by_path.values(), key=_running_text, default=[])
    return best if 2 * _running_text(best) > sum(map(len, best)) else []


def _json_in(script: str) -> Iterator[Any]:
    starts = [0] if script.startswith(("{", "[")) else [m.end() for m in _ASSIGNED.finditer(script)]
    for start in starts[:10]:
        with suppress(ValueError, RecursionError):
            data = json.JSONDecoder(strict=False).raw_decode(script, start)[0]
            yield json.loads(data) if isinstance(data, str) else data


def _strings(data: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(data, str):
        yield path, data
    elif len(path) > _DEEPEST:
        return
    elif isinstance(data, dict):
        for key, value in data.items():
            if runs := _runs(value):
                yield (*path, key), runs
            else:
                yield from _strings(value, (*path, key))
    elif isinstance(data, list):
        for value in data:
            yield from _strings(value, (*path, ""))


def _runs(nodes: Any, depth: int = 0) -> str:
    """Rich text keeps a paragraph as a list of runs, cut wherever the type or a link changes."""
    if not isinstance(nodes, list) or not all(isinstance(node, dict) for node in nodes):
        return ""
    kinds = [node.get("nodeType") or node.get("_type") or node.get("type") for node in nodes]
    if depth > 3 or not (depth or "text" in kinds or "span" in kinds):
        return ""
    pieces = []
    for node in nodes:
        inner = node.get("content") or node.get("children")
        pieces.append(node.get("text") or node.get("value") or _runs(inner, depth + 1))
    texts = [piece for piece in pieces if isinstance(piece, str)]
    # Whole paragraphs are sometimes called "text" too; runs carry their own spaces.
    are_whole = all(ends_sentence(text) and text == text.strip() for text in texts)
    return ("\n" if are_whole else "").join(texts)


def _lines(text: str) -> list[str]:
    if _BLOCK_TAG.search(text) and "</p>" in text:
        text = text.replace("\n", " ")
    plain = html.unescape(_INLINE_TAG.sub("", _BLOCK_TAG.sub("\n", _CODE.sub("", text))))
    return [line for line in map(str.strip, plain.splitlines()) if line]


def _running_text(lines: Sequence[str]) -> int:
    """Scripts such as Thai end no sentence with a mark, so a long line counts without one."""
    return sum(
        len(line)
        for line in lines
        if len(line) >= _SHORTEST_SENTENCE
        and (ends_sentence(line) or not line.isascii())
        and len(_NOT_PROSE.findall(line)) * 100 < len(line)
    )
