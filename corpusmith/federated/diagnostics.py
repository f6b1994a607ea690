"""The numbered faults and warnings of SRU and FCS. They travel in a response with status 200."""

from dataclasses import dataclass
from enum import Enum

from corpusmith.core.errors import UsageError

_SRU = "info:srw/diagnostic/1/"
_FCS = "http://clarin.eu/fcs/diagnostic/"


class Code(Enum):
    """A diagnostic's identifier."""

    SYSTEM_ERROR = f"{_SRU}1"
    OPERATION = f"{_SRU}4"
    VERSION = f"{_SRU}5"
    PARAMETER_VALUE = f"{_SRU}6"
    MISSING_PARAMETER = f"{_SRU}7"
    PARAMETER = f"{_SRU}8"
    CQL_SYNTAX = f"{_SRU}10"
    QUERY_LENGTH = f"{_SRU}12"
    PARENTHESES = f"{_SRU}13"
    CONTEXT_SET = f"{_SRU}15"
    INDEX = f"{_SRU}16"
    RELATION = f"{_SRU}19"
    RELATION_MODIFIER = f"{_SRU}20"
    EMPTY_TERM = f"{_SRU}27"
    ANCHORING = f"{_SRU}31"
    TOO_MANY_BOOLEANS = f"{_SRU}38"
    PROXIMITY = f"{_SRU}39"
    BOOLEAN_MODIFIER = f"{_SRU}46"
    CANNOT_PROCESS = f"{_SRU}47"
    QUERY_FEATURE = f"{_SRU}48"
    PARTIAL_RESULTS = f"{_SRU}59"
    START_OUT_OF_RANGE = f"{_SRU}61"
    RECORD_SCHEMA = f"{_SRU}66"
    RECORD_ESCAPING = f"{_SRU}71"
    XPATH = f"{_SRU}72"
    SORTING = f"{_SRU}80"
    STYLESHEET = f"{_SRU}110"
    UNKNOWN_PID = f"{_FCS}1"
    SCOPE_NARROWED = f"{_FCS}2"
    UNKNOWN_DATA_VIEW = f"{_FCS}4"
    FCSQL_SYNTAX = f"{_FCS}10"
    TOO_COMPLEX = f"{_FCS}11"


@dataclass(frozen=True)
class Diagnostic:
    """``details`` is for programs, such as a parameter's name; ``message`` is for people."""

    code: Code
    details: str
    message: str


class DiagnosticError(UsageError):
    """A request that cannot be carried out."""

    def __init__(self, code: Code, details: str, message: str) -> None:
        super().__init__(message)
        self.diagnostic = Diagnostic(code, details, message)
