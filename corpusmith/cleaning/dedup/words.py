"""The words by which texts are compared, as 32-bit hashes.

They are the tokens that the tokeniser finds with no language given, in the normaliser's
``search_key``, case-folded and without punctuation. A corpus's models play no part, so that a
new tagger changes no signature. Nor do its rules, but for ``signs``: the letters that are written
with punctuation, which is then kept.

A hash is the word's CRC-32, with the lowest bit set only for a syllable: a token of Tibetan or of
the Myanmar script, in which the tokeniser finds syllables more often than words. Each distinct
chunk between spaces is divided and hashed once.
"""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache, partial
from zlib import crc32

import regex

from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.text.chunk_cache import ChunkCache
from corpusmith.text.normalise import unify_characters
from corpusmith.text.tokens.tokeniser import Tokeniser
from corpusmith.text.tokens.unspaced import WORD_SEPARATORS, find_words, has_unspaced

SYLLABLE_BIT = 1

_CACHED_WORDS = 1 << 17
_OUTER_PUNCTUATION = "\"'()[],.:;!?…،؛؟।።፣፤"
_ONE_WORD = regex.compile(r"\p{P}*+([\p{L}\p{M}\p{N}']+)\p{P}*")
# A mark between digits stays, so that 3.5 is not 35.
_PUNCTUATION = regex.compile(r"(?!(?<=\d).\d)[^\p{L}\p{M}\p{N}]")
_SIGN = regex.compile(r"[\p{P}\p{S}]")
_LETTER_OR_DIGIT = regex.compile(r"[\p{L}\p{N}]")
_TIBETAN, _AFTER_MYANMAR = "\u0f00", "\u10a0"


def word_hashes(paragraphs: Sequence[str], signs: tuple[str, ...] = ()) -> list[bytes]:
    """For each paragraph, the hashes of its words as little-endian uint32.

    A paragraph without words, such as a row of emoji, is known by its chunks.
    """
    spaced = list(map(_spaced, paragraphs))
    pairs = zip(_cache_for(signs)(spaced), spaced, strict=True)
    return [hashes or _hashes(own.split()) for hashes, own in pairs]


def _spaced(paragraph: str) -> str:
    for separator in WORD_SEPARATORS:
        paragraph = paragraph.replace(separator, " ")
    return paragraph


@lru_cache(2)
def _cache_for(signs: tuple[str, ...]) -> ChunkCache:
    return ChunkCache(partial(_hash_chunks, signs))


def _hash_chunks(signs: tuple[str, ...], chunks: list[str]) -> Iterable[bytes]:
    keys = unify_characters("\n".join(chunks)).replace("İ", "i").casefold()
    for letter in signs:
        # Spelled out in letters and digits, a sign stays within its word.
        keys = keys.replace(letter, _SIGN.sub(lambda sign: f"ǂ{ord(sign[0])}ǂ", letter))
    return map(_chunk_hashes, keys.split("\n"))


def _chunk_hashes(key: str) -> bytes:
    word = key.strip(_OUTER_PUNCTUATION)
    if has_unspaced(word):
        return _hashes(find_words(word))
    if (bare := word.replace("'", "")).isalnum():
        return _hash(bare)
    if (plain := _ONE_WORD.fullmatch(word)) and _LETTER_OR_DIGIT.search(word):
        return _hash(plain[1].replace("'", ""))
    words = filter(_LETTER_OR_DIGIT.search, _tokeniser().tokenise(key).words)
    return _hashes(_PUNCTUATION.sub("", word) for word in words)


def _hash(word: str) -> bytes:
    is_syllable = _TIBETAN <= word < _AFTER_MYANMAR
    return (crc32(word.encode()) & ~SYLLABLE_BIT | is_syllable).to_bytes(4, "little")


_cached_hash = lru_cache(_CACHED_WORDS)(_hash)


def _hashes(words: Iterable[str]) -> bytes:
    return b"".join(map(_cached_hash, words))


@cache
def _tokeniser() -> Tokeniser:
    return Tokeniser(Language(UNDETERMINED))
