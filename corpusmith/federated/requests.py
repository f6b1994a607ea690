"""The parameters of an SRU request, checked."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from corpusmith.federated.diagnostics import Code, DiagnosticError

RECORD_SCHEMA = "http://clarin.eu/fcs/resource"
USUAL_RECORDS = 50
MOST_RECORDS = 1000
LONGEST_QUERY = 10_000
MOST_LISTED = 200
"""Of the resources or data views that one request names."""

_EVERYWHERE = ("operation", "version", "recordPacking")
_OF_SEARCH = ("query", "startRecord", "maximumRecords", "recordSchema", "resultSetTTL")
_ONLY_IN_2 = ("recordXMLEscaping", "httpAccept")
_NOT_OFFERED = {"sortKeys": Code.SORTING, "recordXPath": Code.XPATH, "stylesheet": Code.STYLESHEET}


@dataclass(frozen=True)
class Envelope:
    """What must be known to answer at all, if only with a diagnostic."""

    operation: str
    version: str
    """The one to answer in: "1.2" or "2.0"."""
    as_strings: bool
    """Whether records are to be escaped, and not embedded as XML."""

    @classmethod
    def of(cls, given: Mapping[str, str]) -> "Envelope":
        version = "1.2" if given.get("version", "").startswith("1.") else "2.0"
        implied = "scan" if "scanClause" in given else "explain"
        if given.keys() & {"query", "queryType"}:
            implied = "searchRetrieve"
        as_strings = given.get(_escaping(version)) == "string"
        return cls(given.get("operation", implied), version, as_strings)


@dataclass(frozen=True)
class Search:
    """A searchRetrieve request."""

    query: str
    is_advanced: bool
    start: int
    """From 1."""
    most: int
    pids: Sequence[str]
    """The resources to search; none for all."""
    data_views: Sequence[str]


def check_parameters(envelope: Envelope, pairs: Sequence[tuple[str, str]]) -> None:
    """Refuse what the operation does not take. Unknown extensions, ``x-…``, are passed over."""
    given, is_new = dict(pairs), envelope.version == "2.0"
    if given.get("version", envelope.version) != envelope.version:
        raise DiagnosticError(Code.VERSION, "2.0", "The versions of SRU here are 2.0 and 1.2.")
    if not is_new and "operation" not in given:
        raise _missing("operation")
    if envelope.operation not in ("explain", "searchRetrieve"):
        message = "The operations are explain and searchRetrieve."
        raise DiagnosticError(Code.OPERATION, envelope.operation, message)
    known = {*_EVERYWHERE, *(_ONLY_IN_2 if is_new else ())}
    if envelope.operation == "searchRetrieve":
        known |= {*_OF_SEARCH, *(["queryType"] if is_new else [])}
        misplaced = {"x-fcs-endpoint-description"}
    else:
        misplaced = {"x-fcs-context", "x-fcs-dataviews"}
    for name, value in pairs:
        if name in misplaced or not (name in known or name.startswith("x-")):
            code = _NOT_OFFERED.get(name, Code.PARAMETER)
            raise DiagnosticError(code, name, f'The parameter "{name}" is not taken here.')
        if value != given[name]:
            raise DiagnosticError(Code.PARAMETER_VALUE, name, f'"{name}" is given twice.')
    if (escaping := given.get(_escaping(envelope.version), "xml")) not in ("xml", "string"):
        raise DiagnosticError(Code.RECORD_ESCAPING, escaping, 'Records come as "xml" or "string".')
    if is_new and given.get("recordPacking", "packed") not in ("packed", "unpacked"):
        raise _wrong("recordPacking", '"packed" or "unpacked"')


def read_search(given: Mapping[str, str]) -> Search:
    if "query" not in given:
        raise _missing("query")
    if (language := given.get("queryType", "cql")) not in ("cql", "fcs"):
        raise _wrong("queryType", '"cql" or "fcs"')
    if len(given["query"]) > LONGEST_QUERY:
        message = f"A query may have at most {LONGEST_QUERY:,} characters."
        raise DiagnosticError(Code.QUERY_LENGTH, str(LONGEST_QUERY), message)
    if (schema := given.get("recordSchema", "fcs")) not in ("fcs", RECORD_SCHEMA):
        raise DiagnosticError(Code.RECORD_SCHEMA, schema, f"The only schema is {RECORD_SCHEMA}.")
    return Search(
        given["query"],
        language == "fcs",
        _number(given, "startRecord", default=1, least=1),
        min(_number(given, "maximumRecords", default=USUAL_RECORDS, least=0), MOST_RECORDS),
        _listed(given, "x-fcs-context"),
        _listed(given, "x-fcs-dataviews"),
    )


def _escaping(version: str) -> str:
    return "recordXMLEscaping" if version == "2.0" else "recordPacking"


def _number(given: Mapping[str, str], name: str, default: int, least: int) -> int:
    value = given.get(name, str(default))
    if not re.fullmatch("[0-9]{1,18}", value) or int(value) < least:
        raise _wrong(name, f"a whole number from {least}")
    return int(value)


def _listed(given: Mapping[str, str], name: str) -> list[str]:
    items = list(dict.fromkeys(filter(None, map(str.strip, given.get(name, "").split(",")))))
    if len(items) > MOST_LISTED:
        raise _wrong(name, f"at most {MOST_LISTED} names")
    return items


def _missing(name: str) -> DiagnosticError:
    return DiagnosticError(Code.MISSING_PARAMETER, name, f'The parameter "{name}" is missing.')


def _wrong(name: str, allowed: str) -> DiagnosticError:
    return DiagnosticError(Code.PARAMETER_VALUE, name, f'"{name}" takes {allowed}.')
