"""Translation units, and the texts that are made of them.

Each language's side of a unit becomes a paragraph in a region ``seg``, whose ``n`` is the unit's
number. A segment that translates several has all their numbers, with spaces between them. The build
aligns the segments that share a number, whatever becomes of the others.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from corpusmith.core.document import SEGMENT, Document, Incoming, Paragraph, Region
from corpusmith.core.errors import InputError, UsageError
from corpusmith.core.language import UNDETERMINED, canonical_code
from corpusmith.corpora.source import Source, TextKeys

UNITS_IN_A_TEXT = 20_000
"""A longer file is cut into texts, which the field ``part`` numbers."""


class _NoOwnSideError(InputError):
    """None of a text's sides is in the corpus language."""


@dataclass(frozen=True)
class Unit:
    """The same thing said in several languages."""

    texts: Mapping[str, str]
    """By canonical language code. The source language comes first."""
    attributes: Mapping[str, str] = field(default_factory=dict)

    @property
    def languages(self) -> list[str]:
        """Those in which it has words."""
        return [code for code, text in self.texts.items() if text.strip()]


NumberedUnits = Sequence[tuple[int, Unit]]


def segment(name: int | str, text: str, attributes: Mapping[str, str] | None = None) -> Paragraph:
    """Neighbours of one name form one segment."""
    number = name if isinstance(name, int) else int(name) if name.isdecimal() else 0
    region = Region(SEGMENT, number, {**(attributes or {}), "n": str(name)})
    return Paragraph(" ".join(text.split()), within=(region,))


def language_code(source: Source, written: str) -> str:
    if code := known_code(written):
        return code
    raise InputError(source.name, f'"{written}" is not a language code, such as en or pt-BR.')


@cache
def known_code(written: str) -> str:
    """The canonical code, or nothing. ``en_GB.UTF-8`` and ``ca@valencia`` are locales' names."""
    try:
        return canonical_code(written.partition(".")[0].replace("@", "-"))
    except UsageError:
        return ""


def _sides(units: NumberedUnits) -> dict[str, list[Paragraph]]:
    sides: dict[str, list[Paragraph]] = {}
    for number, unit in units:
        for code in unit.languages:
            sides.setdefault(code, []).append(segment(number, unit.texts[code], unit.attributes))
    return sides


class Run(NamedTuple):
    """The units of one text, with its id."""

    name: str
    units: Iterable[Unit]
    sides_of: Callable[[NumberedUnits], dict[str, list[Paragraph]]] = _sides


def unit_texts(source: Source, runs: Iterable[Run]) -> Iterator[Incoming]:
    """The texts of a file. It is refused only if none has a side in the corpus language."""
    keys, foreign, has_texts = TextKeys(source), [], False
    for sides, fields in chain.from_iterable(map(_parts, runs)):
        try:
            text = parallel_text(source, keys, sides, fields)
        except _NoOwnSideError as error:
            foreign.append(error.with_traceback(None))
        else:
            has_texts = True
            yield text
    if foreign and not has_texts:
        raise foreign[0]
    if foreign:
        source.note_each(f"texts left out, with no side in the corpus language: {len(foreign):,}.")


def _parts(run: Run) -> Iterator[tuple[dict[str, list[Paragraph]], dict[str, str]]]:
    numbered, part = enumerate(run.units, 1), 0
    while some := list(islice(numbered, UNITS_IN_A_TEXT)):
        part += 1
        later = {"id": f"{run.name}-{part}", "part": str(part)}
        if sides := run.sides_of(some):
            yield sides, {"id": run.name} if part == 1 else later


def parallel_text(
    source: Source,
    keys: TextKeys,
    sides: Mapping[str, Sequence[Paragraph]],
    fields: Mapping[str, str],
) -> Incoming:
    """The side in the corpus language, with the others as its translations."""
    own = own_language(source, sides)
    names = _names([code for code in sides if code != own], own)
    wanted = source.options.translations.keys()
    text = keys.incoming(Document(fields, sides[own]))
    translations = {}
    for code, name in names.items():
        chosen = next((each for each in (code, name) if each in wanted), None)
        if chosen or not wanted:
            translations[chosen or name] = replace(text, content=Document(fields, sides[code]))
        else:
            source.note(f"its text in {code} is left out, since --translation does not name it.")
    for code in wanted - translations.keys():
        source.note(f"it has no translation in {code}.")
    for name, translation in translations.items():
        assert isinstance(translation.content, Document)
        _note_lone_segments(source, name, sides[own], translation.content.paragraphs)
    return replace(text, translations=translations)


def own_language(source: Source, codes: Collection[str]) -> str:
    """The one of a file's languages whose side is the text."""
    language = source.options.language
    if language and language.code in codes:
        return language.code
    if language is None or language.code == UNDETERMINED:
        first = next((code for code in codes if code not in source.options.translations), None)
        if first is not None:
            source.note(f"the corpus names no language, so the text is that in {first}.")
            return first
    elif variants := [code for code in codes if code.partition("-")[0] == language.base]:
        return variants[0]
    raise _NoOwnSideError(
        source.name,
        f"has no text in the corpus language, {language.code if language else UNDETERMINED}. "
        f"Its languages are: {', '.join(codes)}.",
    )


def _names(codes: Sequence[str], own: str) -> dict[str, str]:
    """A region is left out of a name unless it tells two sides apart, so en-US joins en."""
    short = {code: _without_region(code) for code in chain(codes, [own])}
    taken = list(short.values())
    return {code: short[code] if taken.count(short[code]) == 1 else code for code in codes}


def _without_region(code: str) -> str:
    base, *rest = code.split("-")
    return "-".join([base, *(tag for tag in rest if not (tag.isupper() or tag.isdecimal()))])


def _note_lone_segments(
    source: Source, name: str, own: Sequence[Paragraph], other: Sequence[Paragraph]
) -> None:
    names = [{each.within[0].attributes["n"] for each in side} for side in (own, other)]
    ours, theirs = ({number for each in side for number in each.split()} for side in names)
    shared = ours & theirs
    if lone := sum(shared.isdisjoint(each.split()) for side in names for each in side):
        source.note(f"segments that are kept without a counterpart in or from {name}: {lone:,}.")
