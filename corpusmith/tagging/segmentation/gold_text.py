"""A treebank's sentences as running text, with the places where its tokens and sentences end."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from corpusmith.text.conllu import Sentence
from corpusmith.text.tokens.tokeniser import Tokens

_SENTENCES_A_PARAGRAPH = 8
_MOST_CHARACTERS = 400_000
_LEAST_SPACED = 0.05
_LEAST_CUT = 0.25


class GoldParagraph(NamedTuple):
    """Ends are counted in characters other than spaces."""

    text: str
    token_ends: list[int]
    sentence_ends: list[int]


def written_tokens(sentence: Sentence) -> Tokens | None:
    """The tokens, spaced as ``# text`` has them, or else as SpaceAfter does.

    None if neither shows how the sentence was written.
    """
    tokens = list(sentence.written_tokens())
    words = [" ".join(_unbroken(token.row.form).split()) for token in tokens]
    if not (words and all(words)):
        return None
    chunks = _unbroken(sentence.metadata.get("text", "")).split()
    if "".join(chunks) == "".join(words).replace(" ", ""):
        spaced = set(accumulate(map(len, chunks)))
        return Tokens(words, [at for at, end in enumerate(_ends(words)) if end not in spaced])
    glued = [at for at, token in enumerate(tokens[:-1]) if not token.space_after]
    return Tokens(words, glued) if glued else None


def gold_paragraphs(sentences: Iterable[Sentence]) -> list[GoldParagraph]:
    """Sentences are joined by a space, unless the language hardly writes any.

    Of a large treebank, evenly spread paragraphs are taken.
    """
    written = [tokens for tokens in map(written_tokens, sentences) if tokens]
    gaps = sum(len(each.words) - 1 for each in written)
    spaces = gaps - sum(len(each.glued) for each in written)
    separator = " " if spaces >= _LEAST_SPACED * gaps else ""
    size = min(_SENTENCES_A_PARAGRAPH, 1 + len(written) // 10)
    paragraphs = [
        _joined(written[first : first + size], separator) for first in range(0, len(written), size)
    ]
    return _thinned(paragraphs, _MOST_CHARACTERS)


def gold_words(sentences: Iterable[Sentence], lower: Callable[[str], str]) -> list[GoldParagraph]:
    """Each distinct token that its syntactic words spell, as a paragraph with these as its tokens.

    Empty unless many tokens are cut so: the tagger's edit rules do as well where few are.
    """
    tokens = (token for sentence in sentences for token in sentence.written_tokens())
    parts = {lower(one.row.form): [lower(part.form) for part in one.parts] for one in tokens}
    spelled = [
        GoldParagraph(form, _ends(words), [])
        for form, words in parts.items()
        if "".join(words) == form and form.split() == [form]
    ]
    is_common = sum(len(each.token_ends) > 1 for each in spelled) > _LEAST_CUT * len(parts)
    return _thinned(spelled, _MOST_CHARACTERS // 4) if is_common else []


def _thinned(paragraphs: list[GoldParagraph], most: int) -> list[GoldParagraph]:
    return paragraphs[:: 1 + sum(len(each.text) for each in paragraphs) // most]


def _joined(sentences: Sequence[Tokens], separator: str) -> GoldParagraph:
    texts = []
    for sentence in sentences:
        glued = set(sentence.glued)
        pieces = (word + " " * (at not in glued) for at, word in enumerate(sentence.words))
        texts.append("".join(pieces).rstrip())
    words = [word for sentence in sentences for word in sentence.words]
    return GoldParagraph(separator.join(texts), _ends(words), _ends(texts))


def _ends(pieces: Iterable[str]) -> list[int]:
    return list(accumulate(len(piece) - piece.count(" ") for piece in pieces))


def _unbroken(text: str) -> str:
    return text.replace("\u200b", "")
