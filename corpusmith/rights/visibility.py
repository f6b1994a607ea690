"""The one function that decides who may see which text, and under which metadata."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

from corpusmith.core.language import Language
from corpusmith.core.settings.metadata import MetadataSettings, RightsSettings
from corpusmith.core.view import Audience, Where
from corpusmith.metadata.filters import conditions_of, select
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.rights.counterparts import Counterparts
from corpusmith.rights.resolution import Clearance
from corpusmith.rights.status import Rights
from corpusmith.storage.store import Store

if TYPE_CHECKING:
    from corpusmith.rights.pseudonyms.pseudonymiser import Pseudonymiser
    from corpusmith.rights.redaction import Redaction


@dataclass(frozen=True, eq=False)
class CorpusView:
    """The texts and metadata that one audience may see. It implements ``core.view.View``.

    The owner sees all but refused and withdrawn texts, a visitor the cleared ones, and a release
    those of them that are not for concordances only. Views with equal ``revision`` show the same,
    so it serves as a cache key.
    """

    audience: Audience
    revision: Hashable
    metadata: OwnerMetadata
    _texts: Sequence[int]
    redaction: "Redaction | None" = None
    """What is taken out of the texts' tokens; None for the owner."""

    def texts(self) -> Sequence[int]:
        """The visible texts in corpus order, whether or not a build has kept them."""
        return self._texts

    def shares(self) -> Mapping[int, float]:
        return {text: rights.share for text, rights in self._conditional() if rights.share < 1}

    def concordance_only(self) -> frozenset[int]:
        return frozenset(text for text, rights in self._conditional() if rights.concordance_only)

    def field_names(self, structure: str) -> Sequence[str]:
        return self.metadata.names if structure == "text" else self.metadata.span_names(structure)

    def text_field(self, name: str) -> Mapping[int, str]:
        column = self.metadata.column(name)
        if len(self._texts) == len(self.metadata.texts):
            return column
        return {text: column[text] for text in self._texts if text in column}

    def fields_of(self, text: int) -> Mapping[str, str]:
        return self.metadata.row(text)

    def span_fields(self, structure: str, text: int, key: str) -> Mapping[str, str]:
        """An empty value takes the span's own attribute of that name away."""
        return self.metadata.span_row(structure, text, key)

    def span_attributes(
        self, structure: str, text: int, attributes: Mapping[str, str]
    ) -> Mapping[str, str]:
        """What this audience may see of the attributes that any span was stored with."""
        return self.metadata.span_attributes(structure, text, attributes)

    def hides_name(self, text: int, name: str) -> bool:
        return self.redaction is not None and self.redaction.hides_name(text, name)

    def rights_of(self, text: int) -> Rights:
        """Only the owner learns who the holder is."""
        rights = self.metadata.clearance.of(text)
        return rights if self.audience is Audience.OWNER else replace(rights, holder="")

    def narrowed(self, where: Where | None) -> "CorpusView":
        conditions = conditions_of(where)
        if not conditions:
            return self
        texts = select(self.metadata, self._texts, conditions)
        return replace(self, revision=(self.revision, conditions), _texts=texts)

    def _conditional(self) -> list[tuple[int, Rights]]:
        if self.audience is Audience.OWNER:
            return []
        return [(text, self.metadata.clearance.of(text)) for text in self._texts]


def view_revision(
    store: Store,
    settings: MetadataSettings,
    rights: RightsSettings,
    audience: Audience,
    language: Language,
    pseudonymiser: "Pseudonymiser | None",
    counterparts: Counterparts,
) -> Hashable:
    """All that a view depends on. The day is part of it, because grants and waits end."""
    stored = store.revision, repr((settings, rights)), counterparts.revision()
    return *stored, date.today(), audience, language, pseudonymiser


def view(
    store: Store,
    settings: MetadataSettings,
    rights: RightsSettings,
    audience: Audience,
    language: Language,
    pseudonymiser: "Pseudonymiser | None",
    counterparts: Counterparts,
) -> CorpusView:
    """What an audience may see today. ``pseudonymiser`` is applied to all that others see."""
    with store.snapshot():
        revision = view_revision(
            store, settings, rights, audience, language, pseudonymiser, counterparts
        )
        clearance = Clearance(store, rights, date.today(), counterparts.translated(date.today()))
        if audience is Audience.OWNER:
            metadata = OwnerMetadata(store, settings, clearance)
            texts = metadata.texts
            if barred := clearance.barred:
                texts = [text for text in texts if text not in barred]
            return CorpusView(audience, revision, metadata, texts)
        from corpusmith.rights.public_metadata import PublicMetadata

        metadata = PublicMetadata(store, settings, clearance, language, pseudonymiser, counterparts)
        texts = [
            text
            for text in metadata.texts
            if _is_for(audience, clearance.of(text)) and text not in clearance.awaiting_build
        ]
        return CorpusView(audience, revision, metadata, texts, metadata.redaction)


def _is_for(audience: Audience, rights: Rights) -> bool:
    return rights.cleared and not (audience is Audience.RELEASE and rights.concordance_only)
