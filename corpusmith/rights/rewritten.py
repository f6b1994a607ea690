"""Holds a grant to the content that it was given for.

A text keeps its number when its file, id or URL comes with other content. If the text was cleared
on its own, or through a holder named for it, the table ``rewritten`` then has a digest of the first
content and of the present one. A grant that is made later writes the present digest into the cell
``content``. So a grant holds again if the content is changed back, and no undo can bring one back
for other content. A holder who covers a site or a publisher has granted future texts too, unless
the value that is covered was only left over from the earlier content.

Nor does a grant for the new content hold for the old, which is served until the next build. The
table ``superseded`` has the rights that the old had, and only while they are the same is it shown.
"""

from collections.abc import Callable, Collection, Iterable

from corpusmith.core.fingerprint import fingerprint
from corpusmith.metadata.cells import Cell
from corpusmith.rights.status import Rights
from corpusmith.storage.store import Store

_CELL = "content"
_ADDRESSES = ("id", "url")


def unconfirmed(store: Store) -> dict[int, bool]:
    """The texts whose content no grant was given for, and whether that goes for covers too."""
    rows = store.execute(
        """SELECT rewritten.text, by_fields FROM rewritten LEFT JOIN text_cells AS cell
        ON kind = 'rights' AND name = ? AND cell.text = rewritten.text
        WHERE coalesce(value, first) != present""",
        (_CELL,),
    )
    return {text: bool(by_fields) for text, by_fields in rows}


def confirmations(store: Store, texts: Iterable[int]) -> dict[Cell, str | None]:
    """The cells that make a grant one for the present content of these texts."""
    present = dict(store.execute("SELECT text, present FROM rewritten"))
    return {Cell("rights", text, "", _CELL): present[text] for text in texts if text in present}


def has_own_grounds(store: Store, text: int) -> bool:
    """Whether a text has a grant or a holder of its own, or an undo could give it one."""
    sql = """SELECT 1 FROM rewritten WHERE text = ?1 UNION ALL
        SELECT 1 FROM changes WHERE text = ?1 AND kind = 'rights'
        AND (name = 'holder' OR name = 'status' AND new IN ('granted', 'open'))"""
    return bool(store.scalar(sql, (text,)))


def is_covered_by_leftovers(store: Store, text: int, given: Collection[str]) -> bool:
    """Whether a holder covers a field that new content takes over, and is not ``given`` anew."""
    rows = store.execute(
        """SELECT name, edited IS NOT NULL, given IS NOT NULL FROM fields WHERE text = ? AND name IN
        (SELECT substr(name, 1, instr(name, '=') - 1) FROM holder_cells WHERE kind = 'cover')""",
        (text,),
    )
    return any(
        name in _ADDRESSES or (name not in given and (was_edited or was_given))
        for name, was_edited, was_given in rows
    )


def record_rewriting(store: Store, text: int, old: bytes, new: bytes, by_fields: bool) -> None:
    """Note that the content with the digest ``old`` is replaced."""
    store.execute(
        """INSERT INTO rewritten VALUES (?1, ?2, ?3, ?4)
        ON CONFLICT DO UPDATE SET present = ?3, by_fields = ?4""",
        (text, old.hex(), new.hex(), by_fields),
    )


def record_superseding(store: Store, text: int, rights: Rights) -> None:
    """Note the rights of content that is being replaced. The first is what the index has."""
    store.execute("INSERT OR IGNORE INTO superseded VALUES (?, ?)", (text, _terms(rights)))


def cleared_since(store: Store, rights_of: Callable[[int], Rights]) -> frozenset[int]:
    """The cleared texts whose built content was not cleared, or was so on other terms."""
    stored = store.execute("SELECT text, terms FROM superseded").fetchall()
    return frozenset(
        text for text, old in stored if rights_of(text).cleared and _terms(rights_of(text)) != old
    )


def forget_superseded(store: Store) -> None:
    """After a build, the index has every text's present content."""
    with store.transaction():
        store.execute("DELETE FROM superseded")


def _terms(rights: Rights) -> str:
    return fingerprint(rights.cleared, rights.holder, rights.conditions)
