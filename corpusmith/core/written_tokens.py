"""Written tokens that are divided into syntactic words, where those words are the positions.

Such a token is a span ``written`` with the attribute ``form``, and its words are glued to each
other. They need not spell the form: French ``du`` is ``de`` and ``le``.
"""

from collections.abc import Sequence
from typing import Literal

Unit = Literal["written", "words"]
"""What a corpus's positions are: written tokens, or a treebank's syntactic words."""

WRITTEN, FORM = "written", "form"

_CONTENT_TAGS = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "ADV", "NUM"})


def main_part(tags: Sequence[str]) -> int:
    """Which word gives an undivided position its lemma and tags, given the words' ``upos``.

    It is the first content word, or else a pronoun after an adposition, or else the first word.
    The rule needs no tree, so it serves a treebank's token and a tagger without a parser alike.
    """
    otherwise = int(tuple(tags[:2]) == ("ADP", "PRON"))
    return next((place for place, tag in enumerate(tags) if tag in _CONTENT_TAGS), otherwise)


def shown_parts(form: str, parts: Sequence[str], bearer: int = 0) -> list[str]:
    """What stands in the text for each part. If they do not spell the form, ``bearer`` has it all.

    With no form, as when it is kept from an audience, the parts stand for themselves.
    """
    if not form or "".join(parts) == form:
        return list(parts)
    return [form if place == bearer else "" for place in range(len(parts))]
