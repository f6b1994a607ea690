"""MkDocs hooks that make a site of pages which are written to be read in the repository.

The README becomes the front page, and its table of the manual the site's menu. A file outside
``docs/`` that a page links to is taken in under ``project/``.
"""

import os
import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

DOCS = Path(__file__).resolve().parent
README = DOCS.parent / "README.md"

_LINK = re.compile(r"(?<=\]\()(?![a-z]+:|#)[^)#\s]+")
_CODE = re.compile(r"^```.*?^```|``.+?``|`[^`]+`", re.MULTILINE | re.DOTALL)
_TAB = "\N{SYMBOL FOR HORIZONTAL TABULATION}"
"""Stands in for tabs, which MkDocs would turn into spaces in a table that a reader copies."""
_MENU_ROW = re.compile(r"^\| \*\*(.+?)\*\* \|(.*)", re.MULTILINE)


def on_config(config: Any) -> None:
    manual = README.read_text(encoding="utf-8").partition("## The manual")[2]
    config.nav = [{"Start": address(README)}] + [
        {group: [address(README.parent / link) for link in _LINK.findall(links)]}
        for group, links in _MENU_ROW.findall(manual)
    ]


def on_files(files: Files, config: Any) -> None:
    pages = [README, *DOCS.glob("*.md")]
    outside = {README}
    for page in pages:
        text = _CODE.sub("", page.read_text(encoding="utf-8"))
        for path in {(page.parent / link).resolve() for link in _LINK.findall(text)} - outside:
            if path.is_file() and not path.is_relative_to(DOCS):
                outside.add(path)
                pages += [path] * (path.suffix == ".md")
    for path in sorted(outside):
        files.append(File.generated(config, address(path), abs_src_path=str(path)))


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    source = Path(page.file.abs_src_path)

    def moved(link: re.Match[str]) -> str:
        target = source.parent / link[0]
        if not target.is_file():
            return link[0]
        return Path(os.path.relpath(address(target), Path(page.file.src_uri).parent)).as_posix()

    markdown = _LINK.sub(moved, markdown).replace("\t", _TAB)
    return re.sub(r"^\|.*", _unescaped_bars, markdown, flags=re.MULTILINE)


def on_page_content(html: str, **_: Any) -> str:
    return html.replace(_TAB, "\t")


def address(path: Path) -> str:
    """Where a file of the repository stands in the site."""
    path = path.resolve()
    if path == README:
        return "index.md"
    if path.is_relative_to(DOCS):
        return path.relative_to(DOCS).as_posix()
    return f"project/{path.relative_to(DOCS.parent).as_posix()}"


def _unescaped_bars(row: re.Match[str]) -> str:
    """In a table's code, GitHub needs a backslash before a bar, and MkDocs would show it."""
    return _CODE.sub(lambda code: code[0].replace("\\|", "|"), row[0])
