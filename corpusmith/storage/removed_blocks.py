"""The blocks that extraction removed from web pages, compressed in one row for each page.

A row belongs to the stage's result, and goes when that is made again or the text is erased.
"""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import astuple, dataclass

import msgspec

from corpusmith.core.compression import compress, decompress
from corpusmith.core.document import Drop
from corpusmith.storage.store import Store


@dataclass(frozen=True)
class PackedBlocks:
    """A row of ``removed_blocks``, as a worker prepares it."""

    site: str
    kept: int
    lost: int
    counts: str
    data: bytes


def pack_blocks(blocks: Sequence[Drop], site: str, kept: int, lost: int) -> PackedBlocks:
    """``kept`` and ``lost`` are the page's running text, in letters."""
    plain = msgspec.msgpack.encode([(block.reason, block.paragraph) for block in blocks])
    counts = json.dumps(Counter(block.reason for block in blocks), separators=(",", ":"))
    return PackedBlocks(site, kept, lost, counts, compress(plain, 3))


def put_blocks(store: Store, text: int, stage: int, blocks: PackedBlocks) -> None:
    sql = "INSERT INTO removed_blocks VALUES (?, ?, ?, ?, ?, ?, ?)"
    store.execute(sql, (text, stage, *astuple(blocks)))


def removed_blocks(store: Store, text: int) -> list[Drop]:
    """What was removed from one page."""
    data = store.scalar("SELECT data FROM removed_blocks WHERE text = ?", (text,))
    pairs = msgspec.msgpack.decode(decompress(data)) if data else ()
    return [Drop(reason, paragraph=block) for reason, block in pairs]


def block_counts(store: Store) -> Counter[str]:
    """The number of removed blocks by reason."""
    sql = "SELECT key, sum(value) FROM removed_blocks, json_each(counts) GROUP BY key"
    return Counter(dict(store.execute(sql)))


def pages_with_blocks(store: Store, reason: str | None) -> list[tuple[int, str]]:
    """The id and key of each page that lost blocks for this reason, or for any."""
    return store.execute(
        """SELECT id, key FROM removed_blocks JOIN texts ON id = text
        WHERE EXISTS (SELECT 1 FROM json_each(counts) AS c WHERE ?1 IS NULL OR c.key = ?1)
        ORDER BY id""",
        (reason,),
    ).fetchall()
