import codecs
from itertools import product

import pytest

from corpusmith.core.errors import InputError
from corpusmith.text import decoding
from corpusmith.text.utf8 import is_utf8

EDGES = bytes.fromhex("0a 80 8f 90 9f a0 bf c1 c2 e0 e1 ed f0 f4 f5")


def test_the_check_agrees_with_pythons_decoder_at_the_edges_of_every_range():
    cases = [bytes(each) for size in range(4) for each in product(EDGES, repeat=size)]
    cases += map(bytes, product(b"\xe1\xf0\xf3\xf4\xf5", EDGES, b"a\x80\xc2", b"a\xbf\xc2"))
    for data in cases:
        assert is_utf8(data) == (data.decode(errors="ignore").encode() == data), data


@pytest.fixture(params=[5, 6, 7, 64])
def large(request, tmp_path, monkeypatch):
    """Reads some bytes as the blocks of a large file are read."""
    monkeypatch.setattr(decoding, "_BLOCK", request.param)
    monkeypatch.setattr(decoding, "_BLOCKS_BEFORE_NUMPY", 1)

    def read(data):
        (tmp_path / "large.txt").write_bytes(data)
        return decoding.read_text(tmp_path / "large.txt", "utf-8")

    return read


def test_characters_and_seams_may_lie_across_blocks(large):
    line = "çiçek 𞤀𞤣𞤤𞤢𞤥 ሰላምታዎችሰላምታ\n"
    assert large(codecs.BOM_UTF8.join([line.encode()] * 9)) == line * 9


@pytest.mark.parametrize("fault", [b"\xe7 \n", b"\xed\xa0\x80\n", b"a\xc3"])
def test_a_bad_byte_far_down_is_reported_with_its_line(large, fault):
    with pytest.raises(InputError, match="line 31"):
        large("çiçek\n".encode() * 30 + fault)
