"""Reads the samples of a corpus language and of its neighbours."""

from pathlib import Path

from corpusmith.cleaning.langid.config import LanguageFilterConfig
from corpusmith.cleaning.langid.profiles import Sample
from corpusmith.cleaning.respelling.transliteration import load_scheme, opposite
from corpusmith.core.errors import InputError, UsageError
from corpusmith.core.language import canonical_code
from corpusmith.text.alphabets import SAMPLE_CHARACTERS
from corpusmith.text.decoding import open_text
from corpusmith.text.normalise import tidy


def own_sample(config: LanguageFilterConfig) -> Sample | None:
    """The sample in every spelling and script that the corpus expects to meet."""
    language = config.language
    path = language.data_file("sample.txt")
    if path is None:
        return None
    lines = _lines(path)
    schemes: list[str | Path | None] = [language.data_file("standard.rules")]
    for scheme in config.transliterate:
        schemes += [scheme, back] if (back := opposite(scheme)) else []
    changes = [load_scheme(scheme, language) for scheme in schemes if scheme]
    respelled = [change(line) for change in changes for line in lines]
    return Sample(language.code, list(dict.fromkeys(lines + respelled)))


def neighbour_sample(path: Path) -> Sample:
    """A file is named for its language: ``ru.txt``."""
    name = path.name.partition(".")[0]
    try:
        return Sample(canonical_code(name), _lines(path))
    except UsageError:
        return Sample(name, _lines(path))


def _lines(path: Path) -> list[str]:
    with open_text(path) as file:
        lines = [tidy(line) for line in file.read(SAMPLE_CHARACTERS).splitlines()]
    if not any(map(str.isalpha, "".join(lines))):
        raise InputError(path, "has no words. A sample is a page or more of running text.")
    return [line for line in lines if line]
