"""CoNLL-U treebanks, with all that is needed to write them out again as they came.

In the unit "written", a multiword token is one position, with its ``parts``. In the unit "words" it
is a span over its words. A text with ``corpusmith::`` comments keeps the positions that it had.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from corpusmith.core.document import MISSING, Document, Incoming, Span
from corpusmith.core.errors import InputError, check_version
from corpusmith.core.written_tokens import FORM, WRITTEN, Unit
from corpusmith.corpora.conllu_comments import (
    META,
    NEWDOC,
    NEWPAR,
    OWN_PREFIX,
    Comment,
    parse_comment,
    sentence_attributes,
)
from corpusmith.corpora.conllu_tokens import (
    NO_SPACE,
    STANDARD_COLUMNS,
    Position,
    Range,
    as_positions,
    misc_key,
    stored_misc,
)
from corpusmith.corpora.key_values import COMMENTS_VERSION, decode_pairs, decode_value
from corpusmith.corpora.readers.token_assembler import TokenAssembler
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.text.conllu import ConlluRow, Sentence, parse_conllu
from corpusmith.text.conllu_lines import LINES, PARTS, encode_lines, parts_value
from corpusmith.text.decoding import read_lines


@dataclass(frozen=True)
class _Conventions:
    """How one text is to be read. Only an export of Corpusmith's declares columns."""

    unit: Unit
    columns: dict[str, str] = field(default_factory=dict)
    """As declared, by name. A ``|`` after one marks a set."""
    in_misc: dict[str, str] = field(default_factory=dict)
    """The columns, by their keys in MISC."""


def read_conllu(source: Source) -> Iterator[Incoming]:
    return TextKeys(source).all(_documents(source))


def _documents(source: Source) -> Iterator[Document]:
    text, rules = TokenAssembler({}), _Conventions(source.options.unit)
    for sentence in parse_conllu(read_lines(source.path, source.options.encoding), source.name):
        comments = list(map(parse_comment, sentence.comments))
        if opening := next((each for each in comments if each.key == NEWDOC), None):
            yield from text.finish()
            rules = _conventions(source, sentence.metadata)
            text = TokenAssembler({}, list(rules.columns))
            if opening.value:
                text.fields["id"] = decode_value(opening.value) if rules.columns else opening.value
        if rules.columns:
            text.fields.update(_own_fields(sentence))
            comments = [each for each in comments if not _is_own(each)]
        else:
            for comment in filter(lambda each: each.field, comments):
                text.fields.setdefault(comment.field, comment.value)
        yield from text.cut_if_long()
        _add_sentence(text, sentence, comments, rules, source)
    yield from text.finish()


def _conventions(source: Source, comments: dict[str, str]) -> _Conventions:
    version = comments.get("corpusmith::version", "")
    number = int(version) if version.isdecimal() else 1
    check_version(source.name, number, COMMENTS_VERSION)
    declared = comments.get("corpusmith::columns", "").split()
    if not (columns := {decode_value(name.removesuffix("|")): name for name in declared}):
        return _Conventions(source.options.unit)
    unit: Unit = "written" if comments.get("corpusmith::unit") == "written" else "words"
    in_misc = {name: name for name in columns}
    if number >= COMMENTS_VERSION:
        in_misc |= {misc_key(name, columns): name for name in columns}
    return _Conventions(unit, columns, in_misc)


def _own_fields(sentence: Sentence) -> Iterator[tuple[str, str]]:
    for key, value in sentence.metadata.items():
        if key.startswith(META):
            yield decode_value(key.removeprefix(META)), decode_value(value)


def _is_own(comment: Comment) -> bool:
    line = comment.label + comment.value
    return line.startswith(f"# {OWN_PREFIX}") or (
        line.startswith(f"# {META}") and not comment.field
    )


def _add_sentence(
    text: TokenAssembler,
    sentence: Sentence,
    comments: list[Comment],
    rules: _Conventions,
    source: Source,
) -> None:
    start, own = text.length, sentence.metadata if rules.columns else {}
    if rules.columns:
        _add_own_spans(text, sentence, source)
    elif paragraph := next((each for each in comments if each.key == NEWPAR), None):
        text.start("p", {"id": paragraph.value} if paragraph.value else {})
    positions, ranges = as_positions(sentence.rows, rules.unit)
    spelled = _add_tokens(text, positions, ranges, rules)
    if "corpusmith::glued" in own:
        text.glue()
    if not positions or "corpusmith::unsegmented" in own:
        return
    fields = text.fields
    if rules.columns:
        fields = {each.field: each.value for each in comments if each.field}
    attributes = sentence_attributes(comments, spelled, fields, opens_text=start == 0)
    if rules.columns:
        # The id may have been made up, or made unique.
        attributes.pop("id", None)
        attributes = {**decode_pairs(own.get("corpusmith::s", "")), **attributes}
    text.spans.add("s", Span(start, text.length, attributes))


def _add_tokens(
    text: TokenAssembler, positions: list[Position], ranges: list[Range], rules: _Conventions
) -> str:
    """Returns the text that they spell."""
    range_at = {at: each for each in ranges for at in range(each.start, each.end)}
    start, spelled = text.length, []
    for at, (row, lines) in enumerate(positions):
        within = range_at.get(at)
        written = within.row if within else row
        is_last = not within or at == within.end - 1
        is_glued = not is_last or NO_SPACE in written.misc.split("|")
        values = _own_values(row, rules) if rules.columns else _values(row)
        if not within and values["misc"] == row.misc:
            values["misc"] = stored_misc(row.misc)
        if lines:
            values |= {PARTS: parts_value(lines), LINES: encode_lines(lines)}
        text.add(values, is_glued)
        if is_last:
            spelled.append(written.form if is_glued else f"{written.form} ")
    for each in ranges:
        text.spans.add(WRITTEN, Span(start + each.start, start + each.end, _written(each.row)))
    return "".join(spelled).strip()


def _written(row: ConlluRow) -> dict[str, str]:
    others = {"feats": row.feats, "misc": stored_misc(row.misc)}
    return {FORM: row.form, **{name: value for name, value in others.items() if value != MISSING}}


def _values(row: ConlluRow) -> dict[str, str]:
    return dict(zip(("word", *STANDARD_COLUMNS, "misc"), row[1:], strict=True))


def _own_values(row: ConlluRow, rules: _Conventions) -> dict[str, str]:
    values = {name: getattr(row, name) for name in STANDARD_COLUMNS if name in rules.columns}
    for name, value in values.items():
        if rules.columns[name].endswith("|"):
            values[name] = "|" if value == MISSING else f"|{value}|"
    items, others = row.misc.split("|"), []
    for item in items:
        key, _, value = item.partition("=")
        if name := rules.in_misc.get(decode_value(key), ""):
            values[name] = decode_value(value)
        else:
            others.append(item)
    if len(others) < len(items):
        others = [item for item in others if item != NO_SPACE]
    return {"word": row.form, "misc": "|".join(others), **values}


def _add_own_spans(text: TokenAssembler, sentence: Sentence, source: Source) -> None:
    for comment in sentence.comments:
        key, _, value = comment[1:].partition("=")
        if key.strip() != "corpusmith::span":
            continue
        name, first, length, pairs = [*value.split(None, 3), "", "", "", ""][:4]
        if not (first.isdecimal() and length.isdecimal()):
            cause = "a span comment needs a name, a first token and a length."
            raise InputError(source.name, cause, sentence.line)
        start = text.length + int(first)
        text.spans.add(decode_value(name), Span(start, start + int(length), decode_pairs(pairs)))
