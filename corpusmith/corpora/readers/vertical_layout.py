"""What a vertical file does not say in each line: its columns, and which structure is a text."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from corpusmith.core.errors import InputError
from corpusmith.corpora.attribute_names import distinct, plain_name
from corpusmith.corpora.readers.vertical_columns import MOST_COLUMNS
from corpusmith.corpora.readers.vertical_tags import Tag, TagKind, parse_tag
from corpusmith.corpora.source import Source
from corpusmith.text.conllu import UPOS
from corpusmith.text.decoding import read_text

_DECLARATION = re.compile(r"^<!--\s*#vrt positional-attributes:(.*?)-->", re.MULTILINE)
_REGISTRY_SUFFIXES = ("", ".registry", ".regi", ".reg", ".conf")
_REGISTRY_BYTES = 1 << 20
_REGISTRY_WORD = re.compile(r'"[^"\n]*"|#.*|[{}]|[^\s{}]+')
_FEATURES = re.compile(r"[\w\[\]]+=\S")
_NEVER_A_TEXT = frozenset({"corpus", "div", "p", "paragraph", "s", "sentence", "u"})


@dataclass(frozen=True)
class VerticalLayout:
    """The names of a vertical file's columns, in order, and the structures that divide it."""

    columns: Sequence[str]
    text_names: frozenset[str]
    """The structures that are texts where they stand outside any other text."""
    has_sentences: bool


@dataclass(frozen=True)
class _Registry:
    path: Path
    columns: list[str]
    text_name: str


def find_layout(source: Source, start: str) -> VerticalLayout:
    """Infer the layout from the file's first lines, and tell the user what was guessed."""
    tags: list[Tag] = []
    rows: list[list[str]] = []
    for line in start.split("\n", 5000)[:5000]:
        if line.startswith("<") and (tag := parse_tag(line[1:])):
            tags.append(tag)
        elif line.strip():
            rows.append(line.split("\t"))
    widths = Counter(map(_filled_width, rows))
    width = max(widths, default=1)
    if width > MOST_COLUMNS:
        raise InputError(source.name, f"a line has over {MOST_COLUMNS} columns.")
    registry = _find_registry(source, {width, *map(len, rows[:1])})
    columns = _columns(source, start, rows, width, registry)
    names = {tag.name for tag in tags}
    text_names = {"text", "doc"}
    if registry and registry.text_name:
        text_names.add(registry.text_name)
    elif not names & text_names:
        text_names.update(_outermost(tags))
    if "text" not in names and (used := sorted(names & text_names)):
        source.note(f"each <{used[0]}> is a text, and its attributes are the text's fields.")
    return VerticalLayout(columns, frozenset(text_names), bool(names & {"s", "sentence", "p"}))


def _filled_width(row: list[str]) -> int:
    return len("\t".join(row).rstrip().split("\t"))


def _outermost(tags: list[Tag]) -> list[str]:
    first = next((tag for tag in tags if tag.kind is TagKind.START and tag.name != "corpus"), None)
    is_text = first and "id" in first.attributes and first.name not in _NEVER_A_TEXT
    return [first.name] if first and is_text else []


def _columns(
    source: Source, start: str, rows: list[list[str]], width: int, registry: _Registry | None
) -> list[str]:
    if given := source.options.columns:
        if rows and len(given) > (most := max(map(len, rows))):
            cause = (
                f"{len(given)} columns were named ({','.join(given)}), but its lines have {most}. "
                "Columns are separated by tabs."
            )
            raise InputError(source.name, cause)
        if width > len(given):
            source.note(f"has {width} columns; those not named are kept as col{width} and so on.")
        return list(given)
    if declared := _DECLARATION.search(start):
        names, origin = [name.rstrip("/") for name in declared[1].split()], "as it declares"
    elif registry:
        names, origin = registry.columns, f"from {registry.path.name}"
    else:
        names, origin = _guess(rows, width), "guessed; name them with --columns"
    names = distinct(map(plain_name, names if "word" in names else ["word", *names[1:]]))
    source.note(f"columns {','.join(names)} ({origin}).")
    return names


def _guess(rows: list[list[str]], width: int) -> list[str]:
    words, *others = list(zip_longest(*rows, fillvalue=""))[:width] or [()]
    names = ["word"]
    for number, values in enumerate(others, 2):
        candidates = (name for name in _likely_names(words, values) if name not in names)
        names.append(next(candidates, f"col{number}"))
    return names


def _likely_names(words: Sequence[str], values: Sequence[str]) -> Iterator[str]:
    cells = ((word, value.strip(" |")) for word, value in zip(words, values, strict=True))
    pairs = [(word, value) for word, value in cells if value not in ("", "_", "-")]
    most = len(pairs) * 0.6
    if sum(value in UPOS for _, value in pairs) > len(pairs) * 0.9:
        yield "upos"
    elif sum(bool(_FEATURES.match(value)) for _, value in pairs) > most:
        yield "feats"
    elif sum(word[:1].lower() == value[:1].lower() for word, value in pairs) > len(pairs) * 0.4:
        yield "lemma"
    elif sum(not value.isdigit() for _, value in pairs) > most:
        yield "xpos"


def is_tagged_with_spaces(lines: Sequence[str]) -> bool:
    """Whether the lines are a word, a space and a part of speech, as some tagged data sets are."""
    rows = [line.split(" ") for line in map(str.strip, lines) if line]
    tagged = sum(len(row) == 2 and "\t" not in row[0] and row[1] in UPOS for row in rows)
    return tagged > 0.9 * len(rows)


def is_registry(start: str) -> bool:
    """Whether this is the start of a registry file of the Corpus Workbench or of Manatee."""
    keywords = re.findall(r"^(ATTRIBUTE|STRUCTURE|HOME|PATH|NAME)\s+\S", start, re.MULTILINE)
    return "ATTRIBUTE" in keywords and len(keywords) > 1


def _find_registry(source: Source, widths: set[int]) -> _Registry | None:
    """A registry beside the file that has as many columns; one of the same name comes first."""
    folder = source.path.parent
    stem = source.stem
    candidates = [folder / f"{stem}{suffix}" for suffix in _REGISTRY_SUFFIXES]
    candidates += [folder / "registry" / stem.lower(), folder / "registry"]
    candidates += sorted(folder.glob("*.reg*"))
    for path in candidates:
        if path != source.path and path.is_file() and path.stat().st_size < _REGISTRY_BYTES:
            try:
                registry = _parse_registry(path)
            except InputError:
                continue
            if len(registry.columns) in widths:
                return registry
    return None


def _parse_registry(path: Path) -> _Registry:
    words = _REGISTRY_WORD.findall(read_text(path))
    words = [word for word in words if not word.startswith("#")]
    columns: list[str] = []
    text_name = block = ""
    depth = 0
    for word, following in zip_longest(words, words[1:], fillvalue=""):
        depth += (word == "{") - (word == "}")
        if depth == 0 and word in ("ATTRIBUTE", "STRUCTURE"):
            block = word
            if word == "ATTRIBUTE":
                columns.append(following.strip('"'))
        elif depth == 0 and word == "DOCSTRUCTURE":
            text_name = following.strip('"')
        elif word == "DYNAMIC" and block == "ATTRIBUTE":
            # Manatee computes such an attribute; the file has no column for it.
            columns.pop()
            block = ""
    return _Registry(path, columns, text_name)
