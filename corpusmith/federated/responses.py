"""SRU's responses. Versions 2.0 and 1.2 differ in their namespaces and in a few names."""

from collections.abc import Iterable, Sequence

from corpusmith.corpora.writers.xml import DECLARATION, element, escape
from corpusmith.federated.description import EXPLAIN_SCHEMA
from corpusmith.federated.diagnostics import Diagnostic
from corpusmith.federated.requests import RECORD_SCHEMA, Envelope

_OASIS = "http://docs.oasis-open.org/ns/search-ws/"
_OLD = "http://www.loc.gov/zing/srw/"
_EXACT = "info:srw/vocabulary/resultCountPrecision/1/exact"


def explain_response(
    envelope: Envelope, record: str, description: str = "", diagnostics: Sequence[Diagnostic] = ()
) -> str:
    parts = [_record(envelope, EXPLAIN_SCHEMA, record), _diagnostics(envelope, diagnostics)]
    if description:
        parts.append(f"<sru:extraResponseData>\n{description}</sru:extraResponseData>\n")
    return _response(envelope, "explainResponse", parts)


def search_response(
    envelope: Envelope,
    diagnostics: Sequence[Diagnostic],
    total: int = 0,
    start: int = 1,
    records: Sequence[str] = (),
) -> str:
    parts = [element("sru:numberOfRecords", str(total))]
    if records:
        numbered = enumerate(records, start)
        wrapped = (_record(envelope, RECORD_SCHEMA, record, at) for at, record in numbered)
        parts += ["<sru:records>\n", *wrapped, "</sru:records>\n"]
        if (after := start + len(records)) <= total:
            parts.append(element("sru:nextRecordPosition", str(after)))
    parts.append(_diagnostics(envelope, diagnostics))
    if envelope.version == "2.0" and not diagnostics:
        parts.append(element("sru:resultCountPrecision", _EXACT))
    return _response(envelope, "searchRetrieveResponse", parts)


def scan_response(envelope: Envelope, refusal: Diagnostic) -> str:
    return _response(envelope, "scanResponse", [_diagnostics(envelope, [refusal])])


def _response(envelope: Envelope, name: str, parts: Iterable[str]) -> str:
    namespace, version = f"{_OASIS}sruResponse", element("sru:version", envelope.version)
    if envelope.version == "1.2":
        namespace = _OLD
    elif name == "scanResponse":
        namespace, version = f"{_OASIS}scan", ""
    return (
        f'{DECLARATION}<sru:{name} xmlns:sru="{namespace}">\n'
        f"{version}{''.join(parts)}</sru:{name}>\n"
    )


def _record(envelope: Envelope, schema: str, data: str, position: int | None = None) -> str:
    escaping = "sru:recordXMLEscaping" if envelope.version == "2.0" else "sru:recordPacking"
    return (
        f"<sru:record>\n{element('sru:recordSchema', schema)}"
        f"{element(escaping, 'string' if envelope.as_strings else 'xml')}"
        f"<sru:recordData>{escape(data) if envelope.as_strings else data}</sru:recordData>\n"
        f"{element('sru:recordPosition', str(position or ''))}</sru:record>\n"
    )


def _diagnostics(envelope: Envelope, diagnostics: Sequence[Diagnostic]) -> str:
    namespace = f"{_OASIS}diagnostic" if envelope.version == "2.0" else f"{_OLD}diagnostic/"
    listed = "".join(
        f'<diag:diagnostic xmlns:diag="{namespace}">\n{element("diag:uri", each.code.value)}'
        f"{element('diag:details', each.details)}{element('diag:message', each.message)}"
        "</diag:diagnostic>\n"
        for each in diagnostics
    )
    return listed and f"<sru:diagnostics>\n{listed}</sru:diagnostics>\n"
