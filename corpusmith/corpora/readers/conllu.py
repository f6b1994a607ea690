"""CoNLL-U treebanks.

In the unit "written", a multiword token is one position, with its ``parts``. In the unit "words" it
is a span over its words. An export of Corpusmith's keeps the positions that it had.
"""

from collections.abc import Iterator

from corpusmith.core.document import MISSING, Document, Incoming, Span
from corpusmith.core.errors import InputError, check_version
from corpusmith.core.written_tokens import FORM, WRITTEN
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.key_values import RANGES_VERSION, decode_pairs, decode_value
from corpusmith.corpora.readers.token_assembler import TokenAssembler
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.text.conllu import ConlluRow, Sentence, WrittenToken, parse_conllu
from corpusmith.text.decoding import read_lines
from corpusmith.text.trees import depths, highest

_NOT_ATTRIBUTES = ("newdoc", "newpar", "meta::", "corpusmith::", "global.columns")


def read_conllu(source: Source) -> Iterator[Incoming]:
    return TextKeys(source).all(_documents(source))


def _documents(source: Source) -> Iterator[Document]:
    text = TokenAssembler({})
    own: dict[str, str] = {}
    for sentence in parse_conllu(read_lines(source.path, source.options.encoding), source.name):
        comments = sentence.metadata
        if "newdoc" in comments or "newdoc id" in comments or "newdoc_id" in comments:
            yield from text.finish()
            own = _own_columns(source, comments)
            text = TokenAssembler({}, list(own))
            if name := comments.get("newdoc id") or comments.get("newdoc_id"):
                text.fields["id"] = decode_value(name) if own else name
        text.fields.update(_fields(comments, is_own=bool(own)))
        yield from text.cut_if_long()
        _add_sentence(text, sentence, own, source)
    yield from text.finish()


def _own_columns(source: Source, comments: dict[str, str]) -> dict[str, str]:
    """The columns that an export declares, by name. A ``|`` after one marks a set."""
    if (version := comments.get("corpusmith::version", "")).isdecimal():
        check_version(source.name, int(version), RANGES_VERSION)
    declared = comments.get("corpusmith::columns", "").split()
    return {decode_value(name.removesuffix("|")): name for name in declared}


def _fields(comments: dict[str, str], is_own: bool) -> Iterator[tuple[str, str]]:
    for key, value in comments.items():
        if key.startswith("meta::"):
            name = key.removeprefix("meta::")
            yield (decode_value(name), decode_value(value)) if is_own else (plain_name(name), value)


def _add_sentence(
    text: TokenAssembler, sentence: Sentence, own: dict[str, str], source: Source
) -> None:
    comments = sentence.metadata
    start = text.length
    tokens = list(sentence.written_tokens())
    if own:
        _add_own_spans(text, sentence, source)
    elif "newpar" in comments or "newpar id" in comments:
        name = comments.get("newpar id")
        text.start("p", {"id": name} if name else {})
    has_words = bool(own) or source.options.unit == "words"
    positions = _as_words(tokens) if has_words else tokens
    numbers = {part.id: str(n) for n, token in enumerate(positions, 1) for part in token.parts}
    is_plain = all(len(each.parts) == 1 for each in positions) and not _has_empty_nodes(sentence)
    mains = _highest_parts(sentence, positions)
    for token in tokens:
        first, own_positions = text.length, _as_words([token]) if has_words else [token]
        for each in own_positions:
            main = mains.get(each.row.id, each.parts[0])
            values = _own_values(each.row, own) if own else _values(each, main, numbers, is_plain)
            text.add(values, glued=each is not own_positions[-1] or not token.space_after)
        if len(own_positions) > 1:
            text.spans.add(WRITTEN, Span(first, text.length, _written_attributes(token.row)))
    if tokens and "corpusmith::unsegmented" not in comments:
        text.spans.add("s", Span(start, text.length, _attributes(comments, is_own=bool(own))))


def _as_words(tokens: list[WrittenToken]) -> list[WrittenToken]:
    return [WrittenToken(part, (part,)) for token in tokens for part in token.parts]


def _has_empty_nodes(sentence: Sentence) -> bool:
    return any("." in row.id for row in sentence.rows)


def _misc(row: ConlluRow) -> str:
    return "|".join(item for item in row.misc.split("|") if item not in ("SpaceAfter=No", MISSING))


def _written_attributes(row: ConlluRow) -> dict[str, str]:
    return {FORM: row.form, "misc": misc} if (misc := _misc(row)) else {FORM: row.form}


def _attributes(comments: dict[str, str], is_own: bool) -> dict[str, str]:
    if is_own:
        return decode_pairs(comments.get("corpusmith::s", ""))
    return {
        "id" if key == "sent_id" else plain_name(key): value
        for key, value in comments.items()
        if value and key != "text" and not key.startswith(_NOT_ATTRIBUTES)
    }


def _highest_parts(sentence: Sentence, tokens: list[WrittenToken]) -> dict[str, ConlluRow]:
    """For each divided word, by its range, the part that is nearest the root."""
    if not (divided := [token for token in tokens if len(token.parts) > 1]):
        return {}
    words = sentence.words
    places = {word.id: place for place, word in enumerate(words)}
    # A word with no known head counts as a root.
    levels = depths([places.get(word.head, -1) + 1 for word in words])
    return {
        token.row.id: words[highest((places[part.id] for part in token.parts), levels)]
        for token in divided
    }


def _values(
    token: WrittenToken, main: ConlluRow, numbers: dict[str, str], is_plain: bool
) -> dict[str, str]:
    """A divided word takes the annotation of its ``main`` part."""
    values = {
        "word": token.row.form,
        "lemma": main.lemma,
        "upos": main.upos,
        "xpos": main.xpos,
        "feats": main.feats,
        "head": numbers.get(main.head, main.head),
        "deprel": main.deprel,
        # Enhanced dependencies count words and empty nodes, which are no tokens here.
        "deps": main.deps if is_plain else MISSING,
        "misc": _misc(token.row),
    }
    if len(token.parts) > 1:
        parts = (f"{part.form}/{part.lemma}/{part.upos}/{part.feats}" for part in token.parts)
        values["parts"] = "+".join(parts)
    return values


def _own_values(row: ConlluRow, own: dict[str, str]) -> dict[str, str]:
    values = {name: getattr(row, name) for name in ConlluRow._fields[2:-1] if name in own}
    for name, value in values.items():
        if own[name].endswith("|"):
            values[name] = "|" if value == MISSING else f"|{value}|"
    others = []
    for item in row.misc.split("|"):
        key, _, value = item.partition("=")
        if (name := decode_value(key)) in own:
            values[name] = decode_value(value)
        elif item not in ("SpaceAfter=No", MISSING):
            others.append(item)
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
