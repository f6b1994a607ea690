"""The chunk cache, against splitting each text and working on every chunk."""

import random

import pytest

from corpusmith.text import chunk_cache
from corpusmith.text.chunk_cache import ChunkCache

PARTS = ["a", "ş", "\0", "𐐀", "\ud800", "abcdefgh", "x" * 63, " ", " ", " ", "\n", "\xa0", "\u3000"]


def bracketed(chunk):
    return b"" if chunk == "a" else f"<{chunk}>".encode(errors="surrogatepass")


@pytest.mark.parametrize(("slot_bits", "heap_bytes"), [(20, 1 << 20), (2, 1 << 20), (8, 2000)])
def test_values_are_those_of_the_chunks_however_crowded_the_cache(
    monkeypatch, slot_bits, heap_bytes
):
    monkeypatch.setattr(chunk_cache, "_SLOT_BITS", slot_bits)
    monkeypatch.setattr(chunk_cache, "_HEAP_BYTES", heap_bytes)
    cache, chance = ChunkCache(lambda chunks: map(bracketed, chunks)), random.Random(1)
    for _ in range(400):
        texts = [
            "".join(chance.choices(PARTS, k=chance.randrange(20)))
            for _ in range(chance.randrange(5))
        ]
        assert cache(texts) == [b"".join(map(bracketed, text.split())) for text in texts]


def test_each_distinct_chunk_is_worked_on_once():
    seen = []
    cache = ChunkCache(lambda chunks: seen.extend(chunks) or map(bracketed, chunks))
    cache(["bir iki bir", "iki üç"])
    cache(["üç dört bir"])
    assert sorted(seen) == ["bir", "dört", "iki", "üç"]
