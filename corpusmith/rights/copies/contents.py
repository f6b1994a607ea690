"""Stored texts as they came, before any cleaning: their letters, identities and sketches.

A text's identity is the digest of its letters. That of a web page or a document file, whose text
takes a build to extract, is the digest of its bytes.
"""

from collections.abc import Callable

from msgspec import DecodeError

from corpusmith.core.compression import ZstdError
from corpusmith.core.document import Page
from corpusmith.core.serialisation import is_page, unpack, unpack_joined
from corpusmith.corpora.extractors.wiki_links import without_namespaces
from corpusmith.rights.copies.letters import Letters, digest_of, letters_in
from corpusmith.rights.copies.sketch import Sketch, encode, sketch_of
from corpusmith.storage.store import Store
from corpusmith.storage.texts import Stage, Texts

Form = Letters | bytes
"""One way to know a text: by its letters, or by the bytes of its file."""


class Contents:
    """Reads the texts of a store. A caller wraps what writes in a transaction.

    ``extract`` gives the text of a page that no build has extracted. Without it, such a page is
    known by its bytes alone, unless it is plain text. ``alphabet`` helps to choose a code page.
    """

    def __init__(
        self, store: Store, extract: Callable[[Page], str] | None = None, alphabet: str = ""
    ) -> None:
        self.store = store
        self._extract = extract
        self._alphabet = alphabet

    def forms_in(self, data: bytes, extract: bool = False) -> list[Form]:
        """The forms of packed content. The first gives its identity; the last has its text."""
        try:
            if not is_page(data):
                document, columns = unpack_joined(data)
                return [letters_in(columns.get("word") or document.text)]
            page = unpack(data)
        except (ZstdError, DecodeError, UnicodeError):
            # Damage to one text, which ``verify`` reports, must not stop a withdrawal.
            return [data]
        assert isinstance(page, Page)
        if page.media_type == "text/plain":
            from corpusmith.text.decoding import decode

            return [letters_in(decode(page.data, page.charset, self._alphabet))]
        text = self._extract(page) if extract and self._extract else ""
        # What a reader has put in is no part of the file, and an earlier release did not put it in.
        own = without_namespaces(page.data)
        return [own, letters_in(text)] if text else [own]

    def forms(self, text: int, extract: bool = False) -> list[Form]:
        """The forms of a stored text; none if it has no content."""
        original = self.packed(text, Stage.ORIGINAL)
        if original is None:
            return []
        extracted = self.packed(text, Stage.EXTRACT) if is_page(original) else None
        if extracted is None or not self._is_extracted(text):
            return self.forms_in(original, extract)
        (first,), (last,) = self.forms_in(original), self.forms_in(extracted)
        return [first] if digest_of(first) == digest_of(last) else [first, last]

    def packed(self, text: int, stage: Stage) -> bytes | None:
        """What a stage made of a text, if anything."""
        return Texts(self.store).result(text, stage)

    def identity_in(self, data: bytes) -> bytes:
        return digest_of(self.forms_in(data)[0])

    def identity(self, text: int) -> bytes | None:
        """A stored text's identity, which is kept once it is known."""
        known: bytes | None = self.store.scalar(
            "SELECT digest FROM identities WHERE text = ?", (text,)
        )
        if known is None and (data := self.packed(text, Stage.ORIGINAL)):
            known = self.identity_in(data)
            self.store.execute("INSERT INTO identities VALUES (?, ?)", (text, known))
        return known

    def has_erasures(self) -> bool:
        return bool(self.store.scalar("SELECT 1 FROM erased_contents"))

    def is_erased(self, identity: bytes) -> bool:
        sql = "SELECT 1 FROM erased_contents WHERE digest = ?"
        return bool(self.store.scalar(sql, (identity,)))

    def keep_former(self, text: int, extract: bool = False) -> None:
        """Sketch content that is about to go, so that barring the text still bars its copies."""
        self.identity(text)
        for form in self.forms(text, extract):
            self.keep_sketch(text, sketch_of(form, is_coarse=True))

    def keep_erased(self, text: int) -> None:
        """Keep what refuses a text that is about to be erased, and bars its copies."""
        self.keep_former(text, extract=True)
        self.store.execute(
            "INSERT OR IGNORE INTO erased_contents SELECT whole FROM sketches WHERE text = ?",
            (text,),
        )
        self.store.execute("REPLACE INTO watched VALUES (?, TRUE)", (text,))

    def keep_sketch(self, text: int, sketch: Sketch) -> None:
        self.store.execute(
            "INSERT OR IGNORE INTO sketches VALUES (?, ?, ?, ?)",
            (text, sketch.is_coarse, sketch.whole, encode(sketch)),
        )

    def _is_extracted(self, text: int) -> bool:
        sql = """SELECT 1 FROM results AS page JOIN results AS own USING (text)
            WHERE text = ? AND page.stage = 0 AND own.stage = 1 AND own.input = page.digest"""
        return bool(self.store.scalar(sql, (text,)))
