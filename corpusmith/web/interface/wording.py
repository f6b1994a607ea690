"""Puts messages, numbers and the names of languages into one language of the interface.

Templates and scripts ask for a message by its English. Python code knows nothing of this: it
writes English, as the API and the command line give it, and ``translated`` recognises each
sentence afterwards by the fixed parts of a message in ``messages.pot``.
"""

import json
import re
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

import icu

from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.library.language_names import language_name
from corpusmith.web.interface.catalogue import (
    PLACEHOLDER,
    TEMPLATE,
    Catalogue,
    as_format,
    as_html,
    read_messages,
    sources_of,
)

ENGLISH = "en"
SENTENCE_END = re.compile(r"(?<=[.?])[ \n](?=[A-Z\"%])")
_PHRASES = ("counted", "times", "has", "relation", "case")
"""Placeholders that stand for the program's own words. Any other may hold a user's."""
_NUMBER = re.compile(r"[0-9][0-9,]{0,20}")
_DEEPEST = 3


class Wording:
    """``catalogues`` are asked in their order, and a message that none has stays English."""

    def __init__(self, code: str, catalogues: Sequence[Catalogue] = ()) -> None:
        self.code, self._catalogues = code, catalogues
        self._locale = icu.Locale(code)
        self.direction = Language(code).direction
        self._is_rtl = self.direction == "rtl"
        self.is_model_translated = any(each.is_model_translated for each in catalogues)
        self.faults = [fault for each in catalogues for fault in each.faults]
        # Digits stay Latin, as they are in queries and in the boxes of forms.
        symbols = icu.DecimalFormatSymbols(icu.Locale(f"{code}@numbers=latn"))
        self._separators = {
            ord(","): symbols.getSymbol(symbols.kGroupingSeparatorSymbol),
            ord("."): symbols.getSymbol(symbols.kDecimalSeparatorSymbol),
        }

    def gettext(self, message: str) -> str:
        return self.pgettext("", message)

    def pgettext(self, context: str, message: str) -> str:
        found = self._find(message, context=context)
        return as_html(found, message, self._is_rtl) if found else self._english(message)

    def ngettext(self, singular: str, plural: str, number: int) -> str:
        if found := self._find(singular, int(number)):
            return as_html(found, plural, self._is_rtl)
        return self._english(singular if number == 1 else plural)

    def figure(self, number: float | None, decimals: int = 2) -> str:
        if number is None:
            return ""
        written = f"{number:,}" if isinstance(number, int) else f"{number:,.{decimals}f}"
        return written.translate(self._separators)

    def counted(self, number: int, noun: str, plural: str = "") -> str:
        """Such as "1,200 texts"."""
        forms = counted_forms(noun, plural)
        found = self._find(forms[0], number) or forms[number != 1]
        return as_format(found, False, forms[1]) % {"count": self.figure(number)}

    def language_name(self, code: str) -> str:
        english = language_name(code)
        if self.code == ENGLISH or code == UNDETERMINED:
            return self.translated(english)
        name = str(icu.Locale(code).getDisplayName(self._locale))
        return english if name.lower() == code.lower() else name

    def translated(self, english: object) -> str:
        """A label or message from Python, as plain text. What is not recognised stays as it is."""
        text = str(english)
        if not self._catalogues or not text:
            return text
        if whole := self._find(text.replace("%", "%%")):
            return as_format(whole, False, "") % {}
        sentences = SENTENCE_END.split(text)
        found = [self._recognised(sentence) for sentence in sentences]
        if not any(found):
            return self._english(text)
        return " ".join(
            new or self._english(old) for new, old in zip(found, sentences, strict=True)
        )

    @cached_property
    def for_scripts(self) -> str:
        """JSON for page.js: each message's forms, and which of them each number below 200 takes."""
        messages = {}
        for message in _sources("static/") if self._catalogues else ():
            key = "", message[0]
            if own := next((each for each in self._catalogues if key in each.forms), None):
                forms = [as_format(form, self._is_rtl, message[-1]) for form in own.forms[key]]
                messages[message[0]] = self._catalogues.index(own), forms
        plurals = [
            "".join(str(each.form_of(n))[0] for n in range(200)) for each in self._catalogues
        ]
        return json.dumps({"messages": messages, "plurals": plurals}, ensure_ascii=False)

    def _find(self, message: str, number: int | None = None, context: str = "") -> str | None:
        found = (each.find((context, message), number) for each in self._catalogues)
        return next(filter(None, found), None)

    def _english(self, message: str) -> str:
        """On a right-to-left page, its full stop would otherwise stand before it."""
        return f"\u2068{message}\u2069" if self._is_rtl else message

    def _recognised(self, sentence: str, depth: int = 0) -> str | None:
        if whole := self._find(sentence.replace("%", "%%")):
            return as_format(whole, False, "") % {}
        for forms, values in _matches(sentence) if depth < _DEEPEST else ():
            number = int(values["count"].replace(",", "")) if len(forms) > 1 else None
            if "relation" in values and not self._recognised(values["relation"], depth + 1):
                continue  # Those messages have too few words of their own to be told by.
            if found := self._find(forms[0], number):
                shown = {name: self._value(name, value, depth) for name, value in values.items()}
                return as_format(found, self._is_rtl, forms[-1]) % shown
        return None

    def _value(self, name: str, value: str, depth: int) -> str:
        if name.startswith(("number", "count")) and _NUMBER.fullmatch(value):
            return value.translate(self._separators)
        if name.rstrip("0123456789") in _PHRASES:
            return self._recognised(value, depth + 1) or value
        return value


def counted_forms(noun: str, plural: str = "") -> tuple[str, str]:
    return f"%(count)s {noun}", f"%(count)s {plural or noun + 's'}"


@cache
def _sources(place: str) -> list[tuple[str, ...]]:
    """The English forms of the messages from the files that have ``place`` in their paths."""
    return [
        sources_of(message)
        for message in read_messages(TEMPLATE)
        if any(place in file for file, _ in message.occurrences)
    ]


@cache
def _patterns() -> list[tuple[tuple[str, ...], list[str]]]:
    """Messages from Python, cut at their placeholders. Those with most fixed text come first."""
    patterns = [
        (forms, PLACEHOLDER.split(form.replace("%%", "%")))
        for forms in _sources(".py")
        for form in forms
        if PLACEHOLDER.search(form)
    ]
    return sorted(patterns, key=lambda pattern: -len("".join(pattern[1][::2])))


def _matches(sentence: str) -> Iterator[tuple[tuple[str, ...], dict[str, str]]]:
    for forms, pieces in _patterns():
        values = _values(sentence, pieces)
        if values and (len(forms) == 1 or _NUMBER.fullmatch(values["count"])):
            yield forms, values


def _values(sentence: str, pieces: list[str]) -> dict[str, str] | None:
    """``pieces`` are fixed text and names by turns. Unlike a regex, this takes linear time."""
    if not (sentence.startswith(pieces[0]) and sentence[len(pieces[0]) :].endswith(pieces[-1])):
        return None
    rest, values = sentence[len(pieces[0]) : len(sentence) - len(pieces[-1])], {}
    for name, fixed in zip(pieces[1:-2:2], pieces[2:-1:2], strict=True):
        values[name], found, rest = rest.partition(fixed)
        if not found:
            return None
    return {**values, pieces[-2]: rest}
