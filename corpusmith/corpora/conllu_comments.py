"""A CoNLL-U sentence's comments as its attributes, and back again in their order and spelling.

``# text_en = Hello`` is the attribute ``text_en``, and a comment with no key is ``comment``. The
usual order is ``newdoc``, ``meta::`` by name, ``newpar``, ``sent_id``, ``text``, the others. Where
a sentence departs from it, the attribute ``conllu`` lists its comments, divided by bars: each by
its key or, if it is not spelled ``# key = value``, by all that stands before the value. That list
holds no values, so rights and pseudonyms treat a comment as they do any other attribute.
"""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from corpusmith.corpora.attribute_names import distinct, one_line, plain_name

LAYOUT = "conllu"
OWN_PREFIX, META = "corpusmith::", "meta::"
NEWDOC, NEWPAR, SENT_ID, TEXT = "newdoc id", "newpar id", "sent_id", "text"

_OPENING = re.compile(r"(#\s*(newdoc|newpar)(?:[ _]id\s*=\s*|\s*$))(.*)", re.DOTALL)
_KEY = r"meta::[^=|]+?|[^=|\s]{1,80}(?: [^=|\s]{1,20}){0,2}"
_PAIR = re.compile(rf"(#\s*({_KEY})\s*=\s*)(\S.*)", re.DOTALL)
_FREE = re.compile(r"(#\s*(?=\S)|)(.*)", re.DOTALL)
_RESERVED = ("id", TEXT, LAYOUT)
_Item = TypeVar("_Item")


class Comment(NamedTuple):
    """A comment line is its ``label`` and then its ``value``."""

    label: str
    key: str
    value: str = ""

    @property
    def entry(self) -> str:
        """How a layout lists it."""
        is_usual = self.label == f"# {self.key} = " and not self.key.startswith("#")
        return self.key if is_usual or self.label == "# newpar" else self.label

    @property
    def field(self) -> str:
        """The name of the text's field that it gives, if any."""
        return plain_name(self.key.removeprefix(META)) if self.key.startswith(META) else ""


def parse_comment(line: str) -> Comment:
    if match := _OPENING.fullmatch(line):
        return Comment(match[1], f"{match[2]} id", match[3])
    if match := _PAIR.fullmatch(line):
        return Comment(match[1], match[2], match[3])
    match = _FREE.fullmatch(line)
    assert match
    return Comment(match[1], "comment", match[2])


def sentence_attributes(
    comments: Sequence[Comment], spelled: str, fields: Mapping[str, str], opens_text: bool
) -> dict[str, str]:
    """``spelled`` is what the tokens spell; a ``# text`` that says the same is not stored."""
    attributes = {}
    for comment, name in zip(comments, _names(tuple(each.key for each in comments)), strict=True):
        is_known = (name == TEXT and comment.value in (spelled, one_line(spelled))) or (
            comment.field and fields.get(comment.field) == comment.value
        )
        if name and not is_known:
            attributes[name] = comment.value
    entries = [comment.entry for comment in comments]
    keys = {comment.key for comment in comments}
    named = [each.field for each in comments if each.field in fields] if opens_text else []
    opening = _opening(NEWDOC in keys, named, NEWPAR in keys)
    usual = [*opening, *(key for key in (SENT_ID, TEXT) if key in keys)]
    usual += [name for name in attributes if name not in _RESERVED]
    if entries != usual or TEXT in attributes:
        shorter = [entry for entry in entries if entry not in opening]
        is_enough = _completed(shorter, [*opening, *shorter]) == entries
        attributes[LAYOUT] = "|".join(shorter if is_enough and shorter else entries)
    return attributes


def comment_lines(
    attributes: Mapping[str, str], given: Mapping[str, str], fields: Mapping[str, str]
) -> tuple[list[str], dict[str, str]]:
    """A sentence's comments, and those of its attributes that no comment can give.

    ``given`` has the values of ``sent_id`` and ``text``, and of ``newdoc id`` and ``newpar id`` if
    the sentence opens a text or a paragraph. ``fields`` are the text's, with values fit for a line.
    """
    rest = {name: value for name, value in attributes.items() if name != "id"}
    if not rest and NEWDOC not in given:
        keys = (key for key in (NEWPAR, SENT_ID, TEXT) if key in given)
        return [_line(_usual(key), given[key]) for key in keys], rest
    layout = rest.pop(LAYOUT).split("|") if is_plain(rest.get(LAYOUT, "").strip()) else []
    unwritten = {**given, **{META + name: value for name, value in fields.items()}}
    if "# newdoc" in layout and given.get(NEWDOC):
        # The line stays bare, as it came, and the text's id becomes a field.
        unwritten |= {NEWDOC: "", f"{META}id": given[NEWDOC]}
    lines = []
    for comment, name in _in_order(layout, unwritten):
        key = META + comment.field if name and comment.field else comment.key
        if name and is_plain(rest.get(name, "")):
            lines.append(_line(comment, rest.pop(name)))
        elif key in unwritten:
            lines.append(_line(comment, unwritten.pop(key)))
    for name in [name for name in rest if _is_usual_key(name) and is_plain(rest[name])]:
        lines.append(f"# {name} = {rest.pop(name)}")
    return lines, rest


def _in_order(layout: Sequence[str], keys: Collection[str]) -> list[tuple[Comment, str]]:
    """The layout's comments and the others that a sentence needs, each with its attribute."""
    listed = _listed(tuple(layout))
    places: dict[str, int] = {}
    for place, (comment, _) in enumerate(listed):
        places.setdefault(META + comment.field if comment.field else comment.key, place)
    fields = [key.removeprefix(META) for key in keys if key.startswith(META) and key not in places]
    opening = _opening(NEWDOC in keys, fields if NEWDOC in keys else [], NEWPAR in keys)
    usual: list[int | str] = [places.get(key, key) for key in (*opening, SENT_ID, TEXT)]
    order = _completed(range(len(listed)), usual)
    return [listed[item] if isinstance(item, int) else (_usual(item), "") for item in order]


def is_plain(value: str) -> bool:
    """Whether a comment gives the value back as it is."""
    return bool(value) and value == value.strip() and "\n" not in value and "\r" not in value


def _opening(has_newdoc: bool, fields: Iterable[str], has_newpar: bool) -> list[str]:
    return [NEWDOC] * has_newdoc + [META + name for name in sorted(fields)] + [NEWPAR] * has_newpar


def _completed(layout: Sequence[_Item], usual: Iterable[_Item]) -> list[_Item]:
    """The layout with each usual item that it lacks, after those that usually come before it."""
    order, at = list(layout), 0
    for item in usual:
        if item in order:
            at = max(at, order.index(item) + 1)
        else:
            order.insert(at, item)
            at += 1
    return order


@lru_cache(maxsize=1024)
def _names(keys: tuple[str, ...]) -> list[str]:
    """The attribute that has each comment's value; none for ``newdoc`` and ``newpar``."""
    names = [""] * len(keys)
    for key, name in ((SENT_ID, "id"), (TEXT, TEXT)):
        if key in keys:
            names[keys.index(key)] = name
    others = [at for at, key in enumerate(keys) if not names[at] and key not in (NEWDOC, NEWPAR)]
    others.sort(key=lambda at: keys[at].startswith(META))
    wanted = (plain_name(keys[at].removeprefix(META)) for at in others)
    for at, name in zip(others, distinct([*_RESERVED, *wanted])[len(_RESERVED) :], strict=True):
        names[at] = name
    return names


@lru_cache(maxsize=1024)
def _listed(layout: tuple[str, ...]) -> list[tuple[Comment, str]]:
    """Each comment of a layout, and the attribute that has its value."""
    comments = [_usual(entry) if entry[:1] not in "#" else _labelled(entry) for entry in layout]
    names = _names(tuple(comment.key for comment in comments))
    return list(zip(comments, names, strict=True))


def _usual(key: str) -> Comment:
    return Comment(f"# {key} = ", key)


def _labelled(label: str) -> Comment:
    return Comment(label, parse_comment(label if _OPENING.fullmatch(label) else f"{label}x").key)


def _line(comment: Comment, value: str) -> str:
    if comment.key in (NEWDOC, NEWPAR) and not (value and "=" in comment.label):
        return f"# {comment.key} = {value}" if value else f"# {comment.key.removesuffix(' id')}"
    line = comment.label + value
    return line if line.startswith("#") else f"# {line}"


@lru_cache(maxsize=1024)
def _is_usual_key(name: str) -> bool:
    is_free = name not in (*_RESERVED, SENT_ID) and name == plain_name(name)
    return is_free and parse_comment(f"# {name} = x").key == name
