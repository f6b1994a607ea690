"""Finding and opening the sources that a language code or a path names."""

from collections.abc import Sequence
from os import PathLike

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.language import Language
from corpusmith.morphology.analysis import Source


def open_sources(name: str | PathLike[str]) -> list[Source]:
    raise CorpusmithError(f"There is no analyser for {name}.")


def language_of(sources: Sequence[Source]) -> Language | None:
    return next(filter(None, (getattr(source, "language", None) for source in sources)), None)
