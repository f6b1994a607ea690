"""Keeps names out of what a treebank says beside a token: its MISC, and the lines of its words.

MISC may spell a name in another script, in morphs or as a gloss. So a renamed token keeps only the
items in which the name was found and replaced, and those that have no letters.
"""

import re
from collections.abc import Callable, Mapping, Sequence

from corpusmith.core.document import MISSING
from corpusmith.text.conllu import ConlluRow
from corpusmith.text.conllu_lines import LINES, decode_lines, encode_lines, words_among

Rename = Callable[[str], str]

_ENTITY = re.compile(r"(?:^|(?<=[|\u2409]))Entity=[^|\u2409\u240a]*")
"""In MISC, or in the kept lines, where the pictures of a tab and a line feed end a cell."""


def with_named_parts(
    words: Sequence[str], columns: Mapping[str, Sequence[str]], rename: Rename
) -> Sequence[str]:
    """The new ``words``, in which a token that still holds a name is spelled anew from its parts.

    A name may be one of a token's words, and so stand in its form in a spelling that no list has.
    """
    if LINES not in columns:
        return words
    respelled = list(words)
    for at, value in enumerate(columns[LINES]):
        if value != MISSING and words[at] == columns["word"][at]:
            forms = [row.form for row in words_among(decode_lines(value))]
            if len(forms) > 1 and (new := list(map(rename, forms))) != forms:
                respelled[at] = "".join(new)
    return respelled


def renamed_misc(misc: str, rename: Rename) -> str:
    kept = []
    for item in misc.split("|"):
        key, sign, value = item.partition("=") if "=" in item else ("", "", item)
        new = rename(value)
        if new != value or key == "SpaceAfter" or not any(map(str.isalpha, value)):
            kept.append(key + sign + new)
    return "|".join(kept) or MISSING


def renamed_lines(value: str, word: str, rename: Rename) -> list[ConlluRow]:
    """The kept lines of a token that is now ``word``."""
    rows = decode_lines(value)
    parts = words_among(rows)
    # The name may be the whole token, so divided that none of its words looks like one.
    is_whole = len(parts) > 1 and all(rename(part.form) == part.form for part in parts)
    renamed = []
    for row in rows:
        form, lemma = rename(row.form), rename(row.lemma)
        if is_whole and row in parts:
            form = word if row is parts[0] else "…"
        if form != row.form and lemma == row.lemma != MISSING:
            lemma = form
        renamed.append(row._replace(form=form, lemma=lemma, misc=renamed_misc(row.misc, rename)))
    return renamed


def with_masked_entities(values: Sequence[str], mask: Rename) -> Sequence[str]:
    """Masks secrets within CorefUD's ``Entity``, so that the token need not be masked for them.

    The item says whom a phrase refers to, such as ``Zelda_Fitz`` on "the" or "she". It does not
    spell its token.
    """
    new = {
        value: _ENTITY.sub(lambda item: mask(item[0]), value)
        for value in set(values)
        if "Entity=" in value
    }
    return [new.get(value, value) for value in values] if new else values


def masked_lines(value: str, mask: str) -> str:
    """The kept lines with their numbers, tags and relations, and nothing that spells the token."""

    def masked(cell: str) -> str:
        return cell if cell == MISSING else mask

    rows = [
        row._replace(form=masked(row.form), lemma=masked(row.lemma), misc=MISSING)
        for row in decode_lines(value)
    ]
    return encode_lines(rows) if rows else mask
