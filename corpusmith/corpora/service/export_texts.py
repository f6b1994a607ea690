"""The built texts as one audience may have them: with its metadata, and its conditions applied."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from corpusmith.cleaning.service.compared_texts import displaced_texts
from corpusmith.core.document import Document, Span
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.serialisation import unpack_document, unpack_joined
from corpusmith.core.view import Audience, Where, shared_length
from corpusmith.corpora.excerpts import excerpt
from corpusmith.corpora.writers.export_set import Availability, ExportSet, ExportText
from corpusmith.corpora.writers.nesting import has_nesting
from corpusmith.query.service.subcorpora import coverage
from corpusmith.rights.service.views import view_of
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.corrections.store import pending_texts
from corpusmith.tagging.service.staleness import awaiting_annotation

logger = logging.getLogger(__name__)

Ranges = Sequence[tuple[int, int]]

_UNFINISHED = """
    SELECT before.text FROM results AS before
    LEFT JOIN results AS own ON own.text = before.text AND own.stage = before.stage + 1
    WHERE before.stage < ? AND before.digest IS NOT NULL
    AND (own.input IS NOT before.digest OR own.settings = '')
"""


@dataclass
class ExportCounts:
    """What has been handed out so far."""

    texts: int = 0
    tokens: int = 0
    uncleared: int = 0
    licences: Counter[str] = field(default_factory=Counter)
    conditions: Counter[str] = field(default_factory=Counter)


class ExportSource:
    """The texts of one export. Make and read it within one snapshot of the store.

    ``built`` has the digest of each built text that the audience may have, in corpus order. A text
    is loaded only when it is read, and gets the audience's metadata and pseudonyms, and is cut to
    the subcorpus and to the granted share. ``counts`` is complete once all have been read.
    """

    def __init__(
        self,
        workspace: Workspace,
        audience: Audience,
        where: Where | None = None,
        subcorpus: str | None = None,
    ) -> None:
        self.workspace = workspace
        self.view = view_of(workspace, audience, where)
        self.counts = ExportCounts()
        self._shares = self.view.shares()
        self._parts: Mapping[int, Ranges | None] = dict.fromkeys(self.view.texts())
        if subcorpus is not None:
            self._parts = coverage(workspace, subcorpus, self.view)
        if audience is not Audience.OWNER:
            withheld = self.view.concordance_only()
            self._parts = {t: ranges for t, ranges in self._parts.items() if t not in withheld}
        kept = workspace.texts.kept()
        self.built = {text: digest for text, digest, _ in kept if text in self._parts}
        logger.info(
            "%d built texts are selected for the %s", len(self.built), audience.name.lower()
        )

    def changed(self) -> set[int]:
        """The texts that were added, changed or corrected after the last build."""
        store = self.workspace.store
        waiting = {text for (text,) in store.execute(_UNFINISHED, (Stage.ANNOTATE,))}
        # A copy that was cleared after it was dropped comes back with the next build.
        waiting |= displaced_texts(self.workspace)
        waiting = (waiting | pending_texts(store)) & self._parts.keys()
        if self.view.audience is Audience.OWNER:
            return waiting
        return waiting | self.view.metadata.clearance.awaiting_build

    def unbuilt(self) -> set[int]:
        """Those, and the texts that were annotated with other settings or by another release."""
        waiting: set[int] = set()
        # A model that has been lost is the next build's trouble, and must not keep the texts in.
        with suppress(CorpusmithError):
            waiting = awaiting_annotation(self.workspace)
        return self.changed() | (waiting & self._parts.keys())

    def export_set(self, advance: Callable[[int], None]) -> ExportSet:
        workspace = self.workspace
        licence = workspace.settings.rights.licence if self.view.audience != Audience.OWNER else ""
        entries = self.entries(advance)
        title, language = workspace.title, workspace.language.code
        return ExportSet(title, language, entries, self._columns, licence, nested=self._nested)

    def entries(self, advance: Callable[[int], None] = lambda _done: None) -> Iterator[ExportText]:
        for text in self.built:
            whole, allowed = self.uncut(text)
            speakers = self._speakers(text, whole)
            spans = {name: self._spans(text, name, whole, speakers) for name in whole.spans}
            whole = replace(whole, spans=spans)
            document = excerpt(whole, allowed)
            logger.debug("Text %d: %d of %d tokens", text, len(document.words), len(whole.words))
            if document.words:
                yield self.counted(text, document, speakers)
            advance(1)

    def uncut(self, text: int) -> tuple[Document, Ranges]:
        """A text in its own positions, and the ranges of it that alone may be handed on."""
        redaction = self.view.redaction
        whole = replace(unpack_document(self._packed(text)), fields=self.view.fields_of(text))
        whole = redaction.tokens(text, whole) if redaction else whole
        return whole, _allowed(whole, self._parts[text], self._shares.get(text))

    def _packed(self, text: int) -> bytes:
        return self.workspace.texts.packed(text, self.built[text]) or b""

    def _columns(self) -> list[str]:
        names: dict[str, str] = {"word": ""}
        for text in self.built:
            own = unpack_joined(self._packed(text))[1]
            names.update({name: "" for name in own if not self.view.hides_name(text, name)})
        return list(names)

    def _nested(self) -> set[str]:
        texts = (unpack_joined(self._packed(text))[0] for text in self.built)
        return {name for text in texts for name, spans in text.spans.items() if has_nesting(spans)}

    def _speakers(self, text: int, document: Document) -> dict[str, dict[str, str]]:
        """What is laid over each speaker's turns. Names stay in the speakers' table."""
        whos = dict.fromkeys(span.attributes.get("who", "") for span in document.spans.get("u", ()))
        rows = {who: self.view.span_fields("u", text, who).items() for who in whos}
        return {
            who: {name: value for name, value in row if name != "name" or not value}
            for who, row in rows.items()
        }

    def _spans(
        self, text: int, name: str, document: Document, speakers: dict[str, dict[str, str]]
    ) -> Sequence[Span]:
        is_owner = self.view.audience is Audience.OWNER
        if is_owner and name not in ("div", "u"):
            return document.spans[name]
        spans = []
        for number, span in enumerate(document.spans[name], 1):
            over: Mapping[str, str] = {}
            if name == "u":
                over = speakers[span.attributes.get("who", "")]
            elif name == "div":
                over = self.view.span_fields(name, text, str(number))
            elif not span.attributes:
                spans.append(span)
                continue
            elif "who" in span.attributes:
                over = {"name": ""}
            shown = {**self.view.span_attributes(name, text, span.attributes), **over}
            kept = {key: value for key, value in shown.items() if value or key not in over}
            spans.append(Span(span.start, span.end, kept))
        return spans

    def counted(
        self, text: int, document: Document, speakers: dict[str, dict[str, str]]
    ) -> ExportText:
        """A text as writers take it. It is counted as handed out."""
        rights = self.view.rights_of(text)
        licence = rights.licence or self.workspace.settings.rights.licence
        counts = self.counts
        counts.texts += 1
        counts.tokens += len(document.words)
        counts.uncleared += not rights.cleared
        counts.licences[rights.licence] += 1
        counts.conditions.update(rights.conditions)
        availability = Availability(
            rights.status.value,
            rights.cleared,
            licence if rights.cleared else "",
            rights.conditions,
        )
        described = {
            row.get("who", who): {name: value for name, value in row.items() if name != "who"}
            for who, row in speakers.items()
        }
        return ExportText(document, availability, described)


def _allowed(document: Document, ranges: Ranges | None, share: float | None) -> Ranges:
    limit = len(document.words)
    if share is not None:
        limit = shared_length([end for _, end in document.sentences()], share)
    wanted = [(0, limit)] if ranges is None else ranges
    return [(start, min(end, limit)) for start, end in wanted]
