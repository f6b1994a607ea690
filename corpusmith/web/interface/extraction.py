"""Renews messages.pot, and brings the catalogues named on the command line up to date with it.

python -m corpusmith.web.interface.extraction [FILE.po ...]
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import write_po
from jinja2 import nodes

from corpusmith.web.interface.catalogue import TEMPLATE, read_messages
from corpusmith.web.interface.python_messages import Message, python_messages
from corpusmith.web.interface.wording import ENGLISH, Wording, counted_forms
from corpusmith.web.rendering import STATIC_FOLDER, templates

_STRING = r'("(?:[^"\\]|\\.)*")'
_GETTEXT = re.compile(rf"\bn?gettext\({_STRING}(?:, {_STRING})?")
_COUNTED = re.compile(r'\bcounted\([^"]*"([a-z ]+)"\)')


def extract() -> Catalog:
    """Places are files without lines, so that the catalogues change only when their words do."""
    catalog = Catalog(project="Corpusmith", header_comment="# The words of Corpusmith's pages.")
    others = (("", message, file) for message, file in (*_of_scripts(), *python_messages()))
    for context, message, file in (*_of_templates(), *others):
        key = message if len(message) > 1 else message[0]
        catalog.add(key, locations=[(file, 0)], context=context or None)
    return catalog


def _of_templates() -> Iterator[tuple[str, Message, str]]:
    environment = templates(Wording(ENGLISH))
    assert environment.loader
    for name in environment.list_templates():
        tree = environment.parse(environment.loader.get_source(environment, name)[0])
        for call in tree.find_all(nodes.Call):
            function, words = getattr(call.node, "name", ""), _strings(call.args)
            if function in ("_", "gettext", "ngettext") and words:
                yield "", words, f"templates/{name}"
            elif function == "pgettext":
                yield words[0], words[1:], f"templates/{name}"
        for applied in tree.find_all(nodes.Filter):
            if applied.name == "counted" and (nouns := _strings(applied.args)):
                yield "", counted_forms(*nouns), f"templates/{name}"


def _strings(arguments: list[nodes.Expr]) -> tuple[str, ...]:
    constants = (each.value for each in arguments if isinstance(each, nodes.Const))
    return tuple(value for value in constants if isinstance(value, str))


def _of_scripts() -> Iterator[tuple[Message, str]]:
    for path in sorted(STATIC_FOLDER.glob("*.js")):
        source = path.read_text(encoding="utf-8")
        for strings in _GETTEXT.findall(source):
            yield tuple(map(json.loads, filter(None, strings))), f"static/{path.name}"
        for noun in _COUNTED.findall(source):
            yield counted_forms(noun), f"static/{path.name}"


def main(catalogues: list[Path]) -> None:
    template = extract()
    with TEMPLATE.open("wb") as file:
        write_po(file, template, width=0, include_lineno=False)
    for path in catalogues:
        catalog = read_messages(path)
        catalog.update(template, no_fuzzy_matching=True, update_creation_date=False)
        with path.open("wb") as file:
            write_po(file, catalog, width=0, no_location=True, ignore_obsolete=True)
        lacking = sum(not any(each.string or ()) for each in catalog if each.id)
        print(f"{path.name}: {lacking:,} of {len(catalog):,} messages are not translated.")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
