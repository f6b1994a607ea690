"""Renews messages.pot, and brings the catalogues named on the command line up to date with it.

python -m corpusmith.web.interface.extraction [FILE.po ...]
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from jinja2 import nodes
from polib import POEntry, POFile

from corpusmith.web.interface.catalogue import TEMPLATE, forms_of, read_messages
from corpusmith.web.interface.python_messages import Message, python_messages
from corpusmith.web.interface.wording import ENGLISH, Wording, counted_forms
from corpusmith.web.rendering import STATIC_FOLDER, templates

_STRING = r'("(?:[^"\\]|\\.)*")'
_GETTEXT = re.compile(rf"\bn?gettext\({_STRING}(?:, {_STRING})?")
_COUNTED = re.compile(r'\bcounted\([^"]*"([a-z ]+)"\)')
_HEADER = {
    "Project-Id-Version": "Corpusmith",
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=utf-8",
    "Content-Transfer-Encoding": "8bit",
}


def extract() -> POFile:
    """Places are files without lines, so that the catalogues change only when their words do."""
    entries: dict[tuple[str, str], POEntry] = {}
    others = (("", message, file) for message, file in (*_of_scripts(), *python_messages()))
    for context, (singular, *plural), file in (*_of_templates(), *others):
        entry = entries.setdefault(
            (context, singular), POEntry(msgid=singular, msgctxt=context or None)
        )
        if plural:
            entry.msgid_plural, entry.msgstr_plural = plural[0], {0: "", 1: ""}
        entry.flags = ["python-format"] * bool(re.search("%[%(]", singular + entry.msgid_plural))
        if (file, "") not in entry.occurrences:
            entry.occurrences.append((file, ""))
    template = POFile(wrapwidth=0)
    template.header, template.metadata = "The words of Corpusmith's pages.", dict(_HEADER)
    template.extend(entries.values())
    return template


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


def renew(catalogue: POFile, template: POFile) -> None:
    """Give a catalogue the template's messages in their order, each with its old translation."""
    known = {(each.msgctxt, each.msgid): each for each in catalogue if not each.obsolete}
    plurals = re.search(r"nplurals *= *(\d+)", catalogue.metadata.get("Plural-Forms", ""))
    catalogue.clear()
    for source in template:
        entry = known.get((source.msgctxt, source.msgid))
        if entry is None or entry.msgid_plural != source.msgid_plural:
            entry = POEntry(msgid=source.msgid, msgctxt=source.msgctxt)
            if source.msgid_plural:
                entry.msgid_plural = source.msgid_plural
                entry.msgstr_plural = dict.fromkeys(range(int(plurals[1]) if plurals else 2), "")
        entry.flags = ["fuzzy"] * entry.fuzzy + source.flags
        catalogue.append(entry)


def main(paths: list[Path]) -> None:
    template = extract()
    template.save(str(TEMPLATE), newline="\n")
    for path in paths:
        catalogue = read_messages(path)
        renew(catalogue, template)
        catalogue.metadata |= _HEADER
        catalogue.save(str(path), newline="\n")
        lacking = sum(not any(forms_of(each)) for each in catalogue)
        print(f"{path.name}: {lacking:,} of {len(catalogue):,} messages are not translated.")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
