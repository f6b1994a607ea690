"""What happens to a text's rights when other content takes its place."""

from collections.abc import Callable, Collection

from corpusmith.rights.copies.contents import Contents
from corpusmith.rights.copies.finder import Finder
from corpusmith.rights.copies.letters import digest_of
from corpusmith.rights.copies.sketch import sketch_of
from corpusmith.rights.rewritten import (
    has_own_grounds,
    is_covered_by_leftovers,
    record_rewriting,
    record_superseding,
)
from corpusmith.rights.status import Rights
from corpusmith.storage.texts import Stage


def before_replacing(
    contents: Contents,
    rights_of: Callable[[int], Rights],
    text: int,
    data: bytes,
    given: Collection[str],
) -> None:
    """Call this in the transaction that gives a text the packed content ``data``.

    ``given`` names the fields that come with the new content from ``add --set``.
    """
    store = contents.store
    identity = contents.identity(text)
    if identity == contents.identity_in(data):
        return
    record_superseding(store, text, rights_of(text))
    contents.keep_former(text)
    by_fields = is_covered_by_leftovers(store, text, given)
    if by_fields or has_own_grounds(store, text):
        # Both are extracted in the same way: a page with a new advertisement is the same text.
        stored = contents.packed(text, Stage.ORIGINAL)
        old = digest_of(contents.forms_in(stored, extract=True)[-1]) if stored else identity
        new = digest_of(contents.forms_in(data, extract=True)[-1])
        if old != new:
            record_rewriting(store, text, old or b"", new, by_fields)
    if store.scalar("SELECT 1 FROM copy_links WHERE copy = ?", (text,)):
        _loosen_links(contents, text, data)


def _loosen_links(contents: Contents, text: int, data: bytes) -> None:
    """What the old content was a copy of bars unrelated content only until the next build."""
    finder = Finder([sketch_of(form, is_coarse=False) for form in contents.forms(text, True)])
    if not any(finder.search((text, form) for form in contents.forms_in(data, extract=True))):
        contents.store.execute("UPDATE copy_links SET is_former = TRUE WHERE copy = ?", (text,))
