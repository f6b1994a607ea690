"""Sends the package's log to standard error, here and in the processes that this one starts.

Modules log to ``logging.getLogger(__name__)``: steps and decisions at INFO, single items at DEBUG.
The log never holds a text's words, a password or a rights holder's details. Only the
``corpusmith`` logger is configured, so other libraries' logs stay as they are.
"""

import logging
import os
import sys

from corpusmith.core.terminal import printable

_VARIABLE = "_CORPUSMITH_VERBOSITY"
_LEVELS = (logging.NOTSET, logging.INFO, logging.DEBUG)
"""By verbosity."""


class _StandardErrorHandler(logging.Handler):
    """Looks up ``sys.stderr`` for each record, because a progress bar replaces it for a while."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            sys.stderr.write(f"{printable(self.format(record))}\n")
            sys.stderr.flush()
        except Exception:
            self.handleError(record)


_HANDLER = _StandardErrorHandler()
_HANDLER.setFormatter(
    logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s", "%Y-%m-%d %H:%M:%S")
)


def configure_logging(verbosity: int) -> None:
    """Log at INFO with a verbosity of 1, and at DEBUG with more. With 0, log nothing."""
    logger = logging.getLogger("corpusmith")
    if verbosity > 0:
        logger.setLevel(_LEVELS[min(verbosity, len(_LEVELS) - 1)])
        logger.addHandler(_HANDLER)
        os.environ[_VARIABLE] = str(verbosity)
    elif _HANDLER in logger.handlers:
        logger.setLevel(logging.NOTSET)
        logger.removeHandler(_HANDLER)
        os.environ.pop(_VARIABLE, None)


def configure_from_environment() -> int:
    """In a child process, log as the parent does. Returns the verbosity."""
    value = os.environ.get(_VARIABLE, "")
    verbosity = int(value) if value.isdecimal() else 0
    configure_logging(verbosity)
    return verbosity
