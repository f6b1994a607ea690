"""Answers a request of CLARIN's federated search, for one corpus or for several.

Every query is written as CQP and given to a visitor's ``AudienceReader``. So the texts, the layers,
the quota, the width of a line, the time and the memory are those of the visitors' search page.
The hits of several corpora follow one another.
"""

import logging
import re
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from urllib.parse import urlencode

from corpusmith.core.errors import CorpusmithError, LimitError, QueryError, UsageError
from corpusmith.core.language import three_letter_code
from corpusmith.federated import responses
from corpusmith.federated.basic_search import Translated, basic_as_cqp
from corpusmith.federated.cql import Clause, parse_cql
from corpusmith.federated.description import (
    Resource,
    data_views,
    endpoint_description,
    explain_record,
)
from corpusmith.federated.diagnostics import Code, Diagnostic, DiagnosticError
from corpusmith.federated.fcsql import AdvancedQuery, parse_fcsql
from corpusmith.federated.layers import layers_of
from corpusmith.federated.records import Hit, record
from corpusmith.federated.requests import Envelope, Search, check_parameters, read_search
from corpusmith.query.concordance.lines import Line, sentence_context
from corpusmith.query.hits import Hits
from corpusmith.query.positions import rank
from corpusmith.query.service.reader import AudienceReader, ShownHits
from corpusmith.query.service.search_request import SearchRequest
from corpusmith.storage.errors import DatabaseError
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

_FAULTS = (CorpusmithError, DatabaseError, OSError)
_UNAVAILABLE = "The corpus cannot answer at present."


@dataclass(frozen=True)
class Offered:
    """A corpus, a visitor's reader of it, and the address of its search page."""

    workspace: Workspace
    reader: AudienceReader
    page: str

    @property
    def pid(self) -> str:
        """A request lists these between commas, so none may have one."""
        name = self.workspace.settings.release.address or self.page
        return re.sub(r"[,;\s]", lambda found: "%" + found[0].encode().hex("%").upper(), name)

    def resource(self) -> Resource:
        workspace, settings = self.workspace, self.workspace.settings
        return Resource(
            self.pid,
            workspace.title,
            settings.web.about,
            settings.release.publisher,
            self.page,
            three_letter_code(workspace.language.code),
            list(layers_of(self.reader.profile.whole.attributes or ["word"])),
        )


def answer(
    pairs: Sequence[tuple[str, str]], corpora: Sequence[Offered], url: str, title: str
) -> str:
    """The XML for a request's parameters. ``url`` and ``title`` are the endpoint's."""
    given = dict(pairs)
    envelope = Envelope.of(given)
    explained = explain_record(envelope.version, url, title)
    try:
        check_parameters(envelope, pairs)
        if envelope.operation == "searchRetrieve":
            return _search(envelope, read_search(given), corpora)
        is_wanted = given.get("x-fcs-endpoint-description", "").lower() == "true"
        description = _description(envelope, corpora) if is_wanted else ""
        return responses.explain_response(envelope, explained, description)
    except DiagnosticError as error:
        if envelope.operation == "searchRetrieve":
            return responses.search_response(envelope, [error.diagnostic])
        if envelope.operation == "scan":
            return responses.scan_response(envelope, error.diagnostic)
        return responses.explain_response(envelope, explained, "", [error.diagnostic])


def _description(envelope: Envelope, corpora: Sequence[Offered]) -> str:
    resources = []
    for corpus in corpora:
        try:
            resources.append(corpus.resource())
        except _FAULTS as error:
            logger.warning("%s is not offered to federated search: %s", corpus.page, error)
    if not resources:
        raise DiagnosticError(Code.SYSTEM_ERROR, "", "No corpus is offered at present.")
    return endpoint_description(envelope.version, resources)


def _search(envelope: Envelope, asked: Search, corpora: Sequence[Offered]) -> str:
    query = parse_fcsql(asked.query) if asked.is_advanced else parse_cql(asked.query)
    warnings = list(_unknown_names(envelope, asked, corpora))
    chosen = [corpus for corpus in corpora if not asked.pids or corpus.pid in asked.pids]
    most = min([asked.most, *filter(None, (corpus.reader.download_limit for corpus in chosen))])
    failures: list[tuple[Offered, Diagnostic]] = []
    records: list[str] = []
    total, began = 0, time.monotonic()
    for corpus in chosen:
        try:
            # One request is not to cost many times what a visitor's query may.
            if 0 < corpus.reader.limits.seconds < time.monotonic() - began and corpus != chosen[0]:
                raise LimitError("The time was up before this corpus was reached.")
            found = _Found(corpus, query)
            first = max(asked.start - 1 - total, 0)
            records += found.records(first, first + most - len(records), envelope.version == "2.0")
        except _FAULTS as error:
            failures.append((corpus, _diagnostic(error, asked.is_advanced)))
            continue
        total += len(found.shown.hits)
        warnings += found.warnings()
    if failures and len(failures) == len(chosen):
        return responses.search_response(envelope, [failures[0][1], *warnings])
    warnings += [
        Diagnostic(Code.SCOPE_NARROWED, corpus.pid, f"It was not searched. {failure.message}")
        for corpus, failure in failures
    ]
    if asked.start > max(total, 1):
        message = f"There are only {total:,} records."
        warnings.insert(0, Diagnostic(Code.START_OUT_OF_RANGE, str(asked.start), message))
    return responses.search_response(envelope, warnings, total, asked.start, records)


def _unknown_names(
    envelope: Envelope, asked: Search, corpora: Sequence[Offered]
) -> Iterator[Diagnostic]:
    known = {corpus.pid for corpus in corpora}
    for pid in asked.pids:
        if pid not in known:
            yield Diagnostic(Code.UNKNOWN_PID, pid, "There is no such resource here.")
    for view in asked.data_views:
        if view not in data_views(envelope.version):
            yield Diagnostic(Code.UNKNOWN_DATA_VIEW, view, "There is no such data view here.")


def _diagnostic(error: Exception, is_advanced: bool) -> Diagnostic:
    """Of a fault in the corpus a visitor learns nothing: its message may name files and texts."""
    if isinstance(error, DiagnosticError):
        return error.diagnostic
    code = Code.TOO_COMPLEX if is_advanced else Code.CANNOT_PROCESS
    if isinstance(error, QueryError):
        is_faulty = is_advanced and "regular expression" in error.cause
        return Diagnostic(Code.FCSQL_SYNTAX if is_faulty else code, error.cause, error.cause)
    if isinstance(error, UsageError | LimitError):
        # What follows the first sentence is advice in CQP, or for the corpus's owner.
        cause = str(error).partition(". ")[0].removesuffix(".") + "."
        return Diagnostic(code, cause, cause)
    logger.warning("Federated search failed: %s", error)
    return Diagnostic(Code.SYSTEM_ERROR, "", _UNAVAILABLE)


class _Found:
    """The hits of a query in one corpus."""

    def __init__(self, corpus: Offered, query: Clause | AdvancedQuery) -> None:
        self._corpus, self._reader = corpus, corpus.reader
        self._whole = self._reader.select(None)
        self._layers = layers_of(self._whole.attributes)
        structures = self._whole.structures
        if isinstance(query, AdvancedQuery):
            self._cqp = Translated(query.as_cqp(self._layers, structures))
        else:
            self._cqp = basic_as_cqp(query, structures)
        self.shown: ShownHits = self._reader.concordance(self._hits(self._cqp.query))

    def _hits(self, query: str) -> Hits:
        return self._reader.search(self._whole, SearchRequest(query))

    def warnings(self) -> Iterator[Diagnostic]:
        if withheld := self.shown.total - len(self.shown.hits):
            message = (
                f"Further hits, in texts of which only a part may be quoted, are left out: "
                f"{withheld:,}."
            )
            yield Diagnostic(Code.PARTIAL_RESULTS, self._corpus.pid, message)

    def records(self, start: int, stop: int, with_layers: bool) -> list[str]:
        context = sentence_context(self._whole.structures)
        lines = list(self._reader.lines(self.shown, start, stop, context))
        pid, page = self._corpus.pid, self._corpus.page
        hits = [
            Hit(pid, f"{page}?{urlencode({'q': self._cqp.query, 'offset': number})}", line)
            for number, line in enumerate(lines, start)
        ]
        if lines and self._cqp.marked:
            marks = self._marks(lines, start)
            hits = [replace(hit, marked=own) for hit, own in zip(hits, marks, strict=True)]
        return [record(hit, self._layers if with_layers else None) for hit in hits]

    def _marks(self, lines: Sequence[Line], start: int) -> Iterator[list[range]]:
        """Where each line has the other terms of the query."""
        firsts, lasts = self._hits(self._cqp.marked).positions()
        nodes = self.shown.hits.positions()[0][start : start + len(lines)]
        for line, node, after in zip(lines, nodes.tolist(), rank(firsts, nodes), strict=True):
            # A hit is the first term in its sentence, so the others follow it.
            origin, near = (
                node - len(line.left),
                slice(after, after + len(line.node) + len(line.right)),
            )
            pairs = zip(firsts[near].tolist(), lasts[near].tolist(), strict=True)
            yield [range(first - origin, last + 1 - origin) for first, last in pairs]
