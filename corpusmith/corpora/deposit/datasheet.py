"""A release's datasheet, in Markdown: the part of one that can be computed.

The idea is that of Gebru and others, "Datasheets for Datasets" (2021). What a datasheet should also
say and the corpus does not know is listed as such, so that silence is never taken for a finding.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from corpusmith import __version__
from corpusmith.core.language import Language, three_letter_code
from corpusmith.core.plural import counted
from corpusmith.corpora.deposit.facts import (
    KIND_FIELDS,
    SOURCE_FIELDS,
    SPEAKER_FIELDS,
    Facts,
    Size,
    citation,
    missing_from_citation,
)

DATASHEET_FILE = "DATASHEET.md"
MOST_VALUES = 20

_NOT_STATED = "not stated, or withheld"
_MARKUP = re.compile(r"[\\`*\[\]<>|&~]|(?<![^\W_])_|_(?![^\W_])|^[#+=-]")
_WITHOUT_ANNOTATION = ("text", "tmx", "moses", "cesalign")


def write_datasheet(facts: Facts) -> Iterator[str]:
    # The first words are how "add" knows that this file is no text of the corpus.
    yield f"# Datasheet of the release: {_plain(facts.title)}\n\n"
    yield f"Corpusmith {__version__} computed this from the texts of this release.\n"
    if facts.about:
        yield f"\n{_plain(facts.about)}\n"
    sections = {
        "Size": _size,
        "Sources": _sources,
        "Dates": _dates,
        "Speakers": _speakers,
        "What was dropped": _dropped,
        "Tools and their accuracy": _tools,
        "Licences": _licences,
        "How to cite": _how_to_cite,
        "What is not known": _not_known,
    }
    for heading, section in sections.items():
        if blocks := list(section(facts)):
            yield f"\n## {heading}\n"
            yield from (f"\n{block}\n" for block in blocks)


def _size(facts: Facts) -> Iterator[str]:
    contents = facts.contents
    rows: list[tuple[str, str | int]] = [
        ("language", _language(facts.language)),
        ("format", facts.format),
        ("texts", contents.texts),
        ("sentences", contents.sentences or "not marked"),
        ("tokens", contents.tokens),
        ("words (tokens with a letter or a digit)", contents.words),
    ]
    rows += [
        (f"texts translated into {_language(code)}", count)
        for code, count in sorted(contents.translations.items())
    ]
    yield _table(("measure", "value"), rows)
    if facts.is_selection:
        yield "This release is a selection from the corpus."


def _sources(facts: Facts) -> Iterator[str]:
    contents, crawled = facts.contents, facts.history.crawled
    added = contents.texts - crawled
    yield f"Texts crawled from the web: {crawled:,}. Added from files: {added:,}."
    for name in (*SOURCE_FIELDS, *KIND_FIELDS):
        if any(sizes := contents.values[name]):
            named = sorted(filter(None, sizes), key=lambda value: (-sizes[value].tokens, value))
            yield _sizes_table(name, sizes, named)


def _dates(facts: Facts) -> Iterator[str]:
    first, last = facts.history.added_between
    when = f"in {first}" if first == last else f"from {first} to {last}"
    yield f"The texts were taken into the corpus {when}."
    sizes, years = facts.contents.values["year"], facts.contents.years()
    if not years:
        yield "When they were written or spoken is not known."
        return
    yield "These are the dates that the texts' metadata gives."
    if len(years) <= MOST_VALUES:
        yield _sizes_table("year", sizes, years)
        return
    decades = {"": sizes[""]} if "" in sizes else {}
    for year in years:
        size = decades.setdefault(f"{year[:3]}0s", Size())
        size.texts += sizes[year].texts
        size.tokens += sizes[year].tokens
    yield f"The earliest is from {years[0]}, and the latest from {years[-1]}."
    yield _sizes_table("decade", decades, list(filter(None, decades)))


def _speakers(facts: Facts) -> Iterator[str]:
    speakers, turns = facts.contents.speakers, facts.contents.turns
    if not turns:
        return
    yield f"Turns: {turns:,}. Speakers, as their codes tell them apart: {len(speakers):,}."
    for name in SPEAKER_FIELDS:
        if any(counts := Counter(fields.get(name, "") for fields in speakers.values())):
            yield _counts_table((name, "speakers"), counts)


def _dropped(facts: Facts) -> Iterator[str]:
    history = facts.history
    yield (
        "Only texts whose rights allow their release are counted. Whether the corpus has others, "
        "and what became of them, is not told here."
    )
    if history.dropped_texts:
        yield _counts_table(("whole texts dropped as", "texts"), history.dropped_texts, most=None)
    else:
        yield "No such text was dropped."
    if history.dropped_paragraphs:
        heading = "removed from the released texts as", "paragraphs or blocks"
        yield _counts_table(heading, history.dropped_paragraphs, most=None)
    else:
        yield "No paragraph was removed from the released texts in cleaning."


def _tools(facts: Facts) -> Iterator[str]:
    contents, history = facts.contents, facts.history
    if facts.tools:
        rows = [(tool.step, tool.method, tool.accuracy or "Not measured.") for tool in facts.tools]
        yield _table(("step", "done by", "accuracy"), rows)
    if history.came_annotated:
        yield (
            f"Texts that came already divided into tokens: {history.came_annotated:,}. Their "
            "annotation was kept as it came; who or what made it, and how well, is not known."
            + " The tools above annotated only the others."
            * (history.came_annotated < contents.texts)
        )
    if history.came_divided:
        yield (
            "Texts that came divided into words, and were only tagged here: "
            f"{history.came_divided:,}. Their words, sentences and glosses were kept as they came; "
            "who or what made them, and how well, is not known."
        )
    yield f"Corrections of tokens that editors have recorded in them: {history.corrections:,}."
    if facts.format in _WITHOUT_ANNOTATION:
        yield "This format holds the running text, without annotation."
    elif annotated := +contents.annotated:
        shares = [(name, f"{count / contents.tokens:.1%}") for name, count in annotated.items()]
        yield _table(("attribute", "tokens that have a value"), shares)


def _licences(facts: Facts) -> Iterator[str]:
    if facts.licence:
        yield f"The release as a whole: {_plain(facts.licence)}."
    elif not facts.has_terms:
        yield "No licence is named for the release as a whole."
    unnamed = "the terms in LICENCE.txt" if facts.has_terms else "none is named: ask the publisher"
    licences = {name or unnamed: count for name, count in facts.contents.licences.items()}
    yield _counts_table(("licence", "texts"), licences, most=None)
    if facts.conditions:
        yield _counts_table(("condition that was applied", "texts"), facts.conditions, most=None)
    yield (
        "LICENCE.txt has the terms. Names and contact details that the corpus records as private "
        "were replaced or masked; other personal details may remain in the texts."
    )


def _how_to_cite(facts: Facts) -> Iterator[str]:
    yield f"> {_plain(citation(facts))}"
    if missing := missing_from_citation(facts.citation):
        yield f"This citation is incomplete. Not stated: {', '.join(missing)}."


def _not_known(facts: Facts) -> Iterator[str]:
    contents = facts.contents
    gaps = [] if facts.about else ["What the corpus is for: it has no description."]
    for name, what in (("year", "date"), ("genre", "genre")):
        if size := contents.values[name].get(""):
            gaps.append(f"The {what} of {size.texts:,} of {counted(contents.texts, 'text')}.")
    if contents.unsourced:
        gaps.append(f"The source of {contents.unsourced:,} of {counted(contents.texts, 'text')}.")
    gaps += [
        "How accurate the cleaning and the annotation are on these very texts. A figure above is "
        "from the tool's own test data, and may be lower on other kinds of text.",
        "How well the texts represent the language, its varieties and its speakers.",
        "Whether any text was written or translated by a machine.",
        "Who funded the work, and whether it had an ethical review.",
    ]
    yield "\n".join(f"- {gap}" for gap in gaps)


def _language(code: str) -> str:
    if code == "und":
        return "not stated"
    name, letters = Language(code).name, three_letter_code(code)
    return f"{letters} (ISO 639-3)" if name == letters else f"{name} ({letters})"


def _sizes_table(name: str, sizes: Mapping[str, Size], values: Sequence[str]) -> str:
    rows = [(value, sizes[value].texts, sizes[value].tokens) for value in values[:MOST_VALUES]]
    if rest := [sizes[value] for value in values[MOST_VALUES:]]:
        totals = sum(size.texts for size in rest), sum(size.tokens for size in rest)
        rows.append((counted(len(rest), "other"), *totals))
    if "" in sizes:
        rows.append((_NOT_STATED, sizes[""].texts, sizes[""].tokens))
    return _table((name, "texts", "tokens"), rows)


def _counts_table(
    headings: Sequence[str], counts: Mapping[str, int], most: int | None = MOST_VALUES
) -> str:
    rows = sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))
    if most and (rest := rows[most:]):
        rows[most:] = [(counted(len(rest), "other"), sum(count for _, count in rest))]
    return _table(headings, [(name or _NOT_STATED, count) for name, count in rows])


def _table(headings: Sequence[str], rows: Iterable[Sequence[str | int]]) -> str:
    cells = (
        [f"{cell:,}" if isinstance(cell, int) else _plain(cell) for cell in row] for row in rows
    )
    lines = [f"| {' | '.join(row)} |" for row in (headings, *cells)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def _plain(text: str) -> str:
    """Users' text on one line, with nothing left in it that Markdown would act on."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))
