"""The texts that a model, a word list or a dictionary is made from.

Such a product holds words of its texts, and is often handed out. Made from the ``cleared`` texts it
holds only what a release does. Otherwise its maker is warned, if that makes a difference.
"""

import warnings
from collections.abc import Collection, Iterable, Iterator

from corpusmith.core.document import Document
from corpusmith.core.errors import CorpusmithWarning
from corpusmith.core.view import Audience, Where, shared_length
from corpusmith.corpora.excerpts import excerpt
from corpusmith.query.hits import Hits
from corpusmith.query.service.searcher import Searcher
from corpusmith.rights.service.views import view_of
from corpusmith.storage.pairings import Pairings
from corpusmith.storage.workspace import Workspace


def source_texts(
    workspace: Workspace, cleared: bool, among: Iterable[int] | None = None
) -> Iterator[tuple[int, Document]]:
    """The built texts that the owner sees or, if ``cleared``, those of a release as it has them."""
    view = view_of(workspace, Audience.RELEASE if cleared else Audience.OWNER)
    visible, shares = set(view.texts()), view.shares()
    for text in filter(visible.__contains__, view.texts() if among is None else among):
        if (document := workspace.texts.document(text)) is None:
            continue
        if view.redaction:
            document = view.redaction.tokens(text, document)
        if text in shares:
            length = shared_length([end for _, end in document.sentences()], shares[text])
            document = excerpt(document, [(0, length)])
        if document.words:
            yield text, document


def uncleared_texts(workspace: Workspace, where: Where | None = None) -> set[int]:
    """The built texts that the owner sees, and that a release lacks, cuts or makes anonymous."""
    view = view_of(workspace, Audience.OWNER, where)
    built = {text for text, _, _ in workspace.texts.kept()}.intersection(view.texts())

    def is_free(text: int) -> bool:
        rights = view.rights_of(text)
        is_limited = rights.share < 1 or rights.concordance_only or rights.anonymous
        return rights.cleared and not is_limited

    return {text for text in built if not is_free(text)}


def warn_of_uncleared(
    workspace: Workspace,
    product: str,
    *,
    among: Collection[int] | None = None,
    where: Where | None = None,
) -> None:
    """``product`` is what is being made from these texts, such as "model"."""
    uncleared = uncleared_texts(workspace, where)
    if count := len(uncleared if among is None else uncleared.intersection(among)):
        message = (
            f"This {product} holds words of uncleared texts, which a release leaves out, cuts or "
            f"makes anonymous: {count:,}. Before you pass it on, make it again with --cleared."
        )
        warnings.warn(message, CorpusmithWarning, stacklevel=2)


def warn_of_selection(workspace: Workspace, where: Where | None, subcorpus: str | None) -> None:
    """For a list that is counted in the index."""
    context = Searcher(workspace).context(Audience.OWNER, where, subcorpus)
    warn_of_uncleared(workspace, "list", among=context.coverage())


def warn_of_hits(workspace: Workspace, hits: Hits) -> None:
    warn_of_uncleared(workspace, "concordance", among=hits._found.texts())
    warn_of_translations(workspace, "concordance", hits)


def warn_of_translations(workspace: Workspace, product: str, hits: Hits) -> None:
    """For what holds words of the hits' translations."""
    texts = set(hits._found.texts())
    for code, side in workspace.translations().items():
        pairings = Pairings(workspace.store, side.store).current()
        among = [pairing.text for pairing in pairings if pairing.original in texts]
        warn_of_uncleared(side, f"{product}, in {code},", among=among)
