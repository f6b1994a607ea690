"""Reads a gettext .po file as it is, and keeps the translations that are safe to use.

A catalogue may come from anyone, so nothing in it is trusted. A translation may use the
placeholders and the HTML tags of its source, and no others; all else in it is text. One that
breaks this rule is left out and named in ``faults``, and its message stays English.
"""

import gettext
import html
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from markupsafe import escape
from polib import POEntry, POFile, pofile

from corpusmith.core.errors import InputError
from corpusmith.text.decoding import read_text

FOLDER = Path(__file__).parent.parent / "locale"
TEMPLATE = FOLDER / "messages.pot"
LARGEST_CATALOGUE = 2 << 20

PLACEHOLDER = re.compile(r"%\((\w+)\)[sd]")
_TAG = re.compile(r"(</?[a-z]+(?: [^<>]*[^<>/])?>)")
_STRAY_PLACEHOLDER = re.compile(r"%\(|%[sd]\b")
_PLURAL = re.compile(r"\bplural *= *([^;]+)")
_NUMBERS = ("count", "num")
"""A plural form may leave these out, as in "one text" or the Arabic dual."""

Key = tuple[str, str]
"""A message's context, which is mostly empty, and its English singular."""


@dataclass(frozen=True, eq=False)
class Catalogue:
    """The usable translations of one file. Each has as many forms as the language has plurals."""

    code: str
    forms: Mapping[Key, tuple[str, ...]] = field(default_factory=dict)
    plural: Callable[[int], int] = lambda number: int(number != 1)
    name: str = ""
    """What the language calls itself, if the file says so."""
    is_model_translated: bool = False
    faults: tuple[str, ...] = ()

    def find(self, key: Key, number: int | None = None) -> str | None:
        forms = self.forms.get(key, ())
        index = 0 if number is None else self.form_of(number)
        return forms[index] if 0 <= index < len(forms) else None

    def form_of(self, number: int) -> int:
        try:
            return self.plural(number)
        except ArithmeticError:
            return -1


def read_catalogue(path: Path, code: str) -> Catalogue:
    """A file that cannot be read gives an empty catalogue, with the cause as its fault."""
    try:
        messages = read_messages(path)
        header = {name.lower(): value for name, value in messages.metadata.items()}
        rule = _PLURAL.search(header.get("plural-forms", ""))
        plural = gettext.c2py(rule[1].strip() if rule else "n != 1")
    except InputError as error:
        return Catalogue(code, faults=(str(InputError(path.name, error.cause, error.place)),))
    except (ValueError, SyntaxError):
        return Catalogue(code, faults=(f"{path.name}: its Plural-Forms cannot be read.",))
    forms, faults = {}, []
    for message in messages:
        sources, written = sources_of(message), forms_of(message)
        if message.obsolete or message.fuzzy or not (sources[0] and any(written)):
            continue
        if cause := next(filter(None, (fault_of(each, sources) for each in written)), ""):
            faults.append(str(InputError(path.name, cause, message.linenum or "")))
        else:
            forms[message.msgctxt or "", sources[0]] = written
    team = header.get("language-team", "")
    name = "" if team.startswith("LANGUAGE") else team.partition("<")[0].strip()[:40]
    is_by_model = header.get("last-translator", "").startswith("Model-translated")
    return Catalogue(code, forms, plural, name, is_by_model, tuple(faults))


def read_messages(path: Path) -> POFile:
    """The file's real encoding counts, since an editor leaves the declared one as it was."""
    if path.stat().st_size > LARGEST_CATALOGUE:
        raise InputError(path, f"a catalogue may have at most {LARGEST_CATALOGUE >> 20} MiB.")
    try:
        # polib would open a text that is a file's name, so the text ends with a line break.
        return pofile(read_text(path) + "\n", encoding="utf-8", wrapwidth=0)
    except (OSError, ValueError, LookupError) as error:
        line = re.search(r"\(line (\d+)\)", str(error))
        place = int(line[1]) if line else ""
        raise InputError(path, "this is not a line of a .po file.", place) from None


def sources_of(message: POEntry) -> tuple[str, ...]:
    """The English singular, and the plural if there is one."""
    return (message.msgid, message.msgid_plural) if message.msgid_plural else (message.msgid,)


def forms_of(message: POEntry) -> tuple[str, ...]:
    return tuple(form for _, form in sorted(message.msgstr_plural.items())) or (message.msgstr,)


def fault_of(translation: str, sources: tuple[str, ...]) -> str:
    """Why a translation cannot stand for its source, or for either form of one with a plural."""
    if not translation:
        return "one of the plural forms is empty."
    given = set(PLACEHOLDER.findall(translation))
    known = set(PLACEHOLDER.findall(" ".join(sources)))
    needed = known - set(_NUMBERS) if len(sources) > 1 else known
    if unknown := given - known:
        return f"the English has no placeholder %({min(unknown)})s."
    if lacking := needed - given:
        return f"the translation lacks the placeholder %({min(lacking)})s."
    if _STRAY_PLACEHOLDER.search(PLACEHOLDER.sub("", translation).replace("%%", "")):
        return "a placeholder is misspelt. Write it as %(name)s."
    own = _TAG.findall(sources[-1])
    tags = [tag for tag in _TAG.findall(translation) if tag in own]
    # A message about queries may quote a tag that it never closes.
    if sorted(tags) != sorted(own) or (_is_nested(own) and not _is_nested(tags)):
        return "the translation needs the tags of the English, each closed after it is opened."
    return ""


def as_html(translation: str, source: str, isolate: bool) -> str:
    """A format for ``%`` in which only the tags of the source are markup."""
    own = _TAG.findall(source)
    return "".join(
        piece if piece in own else as_format(str(escape(html.unescape(piece))), isolate, source)
        for piece in _TAG.split(translation)
    )


def as_format(translation: str, isolate: bool, source: str) -> str:
    """A format for ``%`` that cannot fail on the values of the source's placeholders.

    With ``isolate``, each value keeps its own direction (Unicode Standard Annex 9, section 2.4).
    """
    known = PLACEHOLDER.findall(source)
    pieces = PLACEHOLDER.split(translation)
    pieces[::2] = [text.replace("%%", "%").replace("%", "%%") for text in pieces[::2]]
    slot = "\u2068%({})s\u2069" if isolate else "%({})s"
    pieces[1::2] = [slot.format(name) if name in known else "" for name in pieces[1::2]]
    return "".join(pieces)


def _is_nested(tags: list[str]) -> bool:
    opened: list[str] = []
    for tag in tags:
        name = tag.strip("</>").split()[0]
        if not tag.startswith("</"):
            opened.append(name)
        elif not opened or opened.pop() != name:
            return False
    return not opened
