"""Texts that are compressed in a thread come back in order, as ``pack`` would have made them."""

from corpusmith.core import packing_queue
from corpusmith.core.document import Document, Page
from corpusmith.core.serialisation import is_intact, pack, unpack


def test_each_take_has_the_texts_since_the_last(monkeypatch):
    monkeypatch.setattr(packing_queue, "_GROUP_BYTES", 300)
    texts = [Document(columns={"word": ["a", str(n)] * n}) for n in range(1, 30)]
    with packing_queue.PackingQueue() as queue:
        for contents in (texts, [], [Page(b"<p>x", "text/html"), *texts[:3]]):
            for content in contents:
                queue.put(content)
            taken = queue.take()
            assert [unpack(packed.data) for packed in taken] == contents
            for packed, alone in zip(taken, map(pack, contents), strict=True):
                assert packed.tokens == alone.tokens and is_intact(packed.data, alone.digest)
