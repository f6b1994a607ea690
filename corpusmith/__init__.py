"""Corpusmith: from URLs and files to a cleaned, tagged, rights-cleared, searchable corpus.

The names in ``__all__`` are the public API. They load on first use, so that importing the
package costs nothing. Everything in the subpackages is internal.
"""

import logging
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from corpusmith.core.document import Document
    from corpusmith.core.errors import (
        BusyError,
        ConflictError,
        CorpusmithError,
        InputError,
        LimitError,
        QueryError,
        UsageError,
        VersionError,
    )
    from corpusmith.corpus import Corpus
    from corpusmith.morphology.analyser import Analyser
    from corpusmith.parallel.sentence_alignment.aligner import align_sentences
    from corpusmith.parallel.translation.translator import Translator
    from corpusmith.parallel.word_alignment.aligner import align_words
    from corpusmith.query.limits import Limits
    from corpusmith.tagging.service.tagger import Tagger

__version__ = "0.2.0"

__all__ = [
    "Analyser",
    "BusyError",
    "ConflictError",
    "Corpus",
    "CorpusmithError",
    "Document",
    "InputError",
    "LimitError",
    "Limits",
    "QueryError",
    "Tagger",
    "Translator",
    "UsageError",
    "VersionError",
    "align_sentences",
    "align_words",
]

_HOMES = {
    "Analyser": "corpusmith.morphology.analyser",
    "Corpus": "corpusmith.corpus",
    "Document": "corpusmith.core.document",
    "Limits": "corpusmith.query.limits",
    "Tagger": "corpusmith.tagging.service.tagger",
    "Translator": "corpusmith.parallel.translation.translator",
    "align_sentences": "corpusmith.parallel.sentence_alignment.aligner",
    "align_words": "corpusmith.parallel.word_alignment.aligner",
}

logging.getLogger(__name__).addHandler(logging.NullHandler())


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, "corpusmith.core.errors")), name)
