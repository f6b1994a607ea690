"""Searching the free translations that sentences have as attributes: ``translation: big dog``.

The words become a regular expression on the attribute, so the search sees just what its audience
may see of it.
"""

import re
from collections.abc import Mapping, Sequence

import regex

from corpusmith.core.errors import UsageError
from corpusmith.query.cqp.query_builder import written_name

TRANSLATION = "translation"

_NAME = re.compile(r"(?:translation|literal)(?:_[\w-]+)?")
_SEARCH = re.compile(rf"\s*({_NAME.pattern}):\s*((?<=\s)\"[^\"]+\"\s*|[^\s\[\"'@].*)", re.DOTALL)
_ANYWHERE = ".*(?:"
_UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Line_Break=SA}]"


def translation_attributes(structures: Mapping[str, Sequence[str]]) -> list[str]:
    """Those of ``s``: the main one, those in further languages, then literal ones."""
    names = filter(is_translation_attribute, structures.get("s", ()))
    return sorted(names, key=lambda name: (not name.startswith(TRANSLATION), name))


def is_translation_attribute(name: str) -> bool:
    return bool(_NAME.fullmatch(name))


def is_phrase_pattern(attribute: str, pattern: str) -> bool:
    """Whether a pattern is as ``translated_sentences`` writes it, and so not fit to be quoted."""
    return is_translation_attribute(attribute) and pattern.startswith(_ANYWHERE)


def translation_search(query: str) -> tuple[str, str] | None:
    """The attribute and the words, if the query is of this kind."""
    found = _SEARCH.fullmatch(query)
    return (found[1], found[2].strip().strip('"')) if found else None


def with_translation_read(
    query: str, structures: Mapping[str, Sequence[str]], flags: str = "c"
) -> str:
    """A search of translations as CQP; any other query, or any in a corpus with none, as it is."""
    if (asked := translation_search(query)) and translation_attributes(structures):
        return translated_sentences(*asked, structures, flags)
    return query


def translated_sentences(
    attribute: str, words: str, structures: Mapping[str, Sequence[str]], flags: str = "c"
) -> str:
    """The query for sentences whose translation has a phrase, or one of several between ``|``."""
    known = translation_attributes(structures)
    if attribute not in known:
        hint = f"They have: {', '.join(known)}." if known else "They have no translations."
        raise UsageError(f'The sentences have no "{attribute}". {hint}')
    phrases = [_phrase(phrase) for phrase in words.split("|") if phrase.strip()]
    if not phrases:
        raise UsageError("Give the words to look for in the translations.")
    pattern = f"{_ANYWHERE}{'|'.join(phrases)}).*"
    return f'<s {written_name(attribute)}="{pattern}"{"%" * bool(flags)}{flags}/>'


def _phrase(phrase: str) -> str:
    """Whole words, except in a script that has no spaces. ``*`` stands for any letters."""
    phrase = re.sub(r"\*+", "*", " ".join(phrase.split()))
    special = {" ": r"\W+", "*": r"\w*", '"': r"[\x22“”]"}
    special |= dict.fromkeys("'’", "['’]")
    body = "".join(special.get(char) or re.escape(char) for char in phrase)
    start = "" if regex.match(_UNSPACED, phrase[0]) else r"(?<!\w)"
    end = "" if regex.match(_UNSPACED, phrase[-1]) else r"(?!\w)"
    return start + body + end
