"""Which languages the interface has for a corpus, and which of them a request gets."""

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import icu

from corpusmith.web.interface.catalogue import FOLDER, Catalogue, read_catalogue
from corpusmith.web.interface.wording import ENGLISH, Wording

COOKIE = "corpusmith-interface"
CORPUS_FOLDER = "interface"
CODE = re.compile(r"[a-z]{2,3}(-[a-z0-9]{2,8}){0,3}")
_WISH = re.compile(r"\s*([\w-]+)\s*(?:;\s*q\s*=\s*([01](?:\.[0-9]*)?))?\s*")
_MOST_WISHES = 20

_File = tuple[Path, int, int]
"""With its size and time, so that an edited catalogue is read again."""


def wishes(chosen: str, accept_language: str) -> tuple[str, ...]:
    """Language codes, best first: the switch's, then the browser's (RFC 9110, section 12.5.4)."""
    asked = filter(None, map(_WISH.fullmatch, accept_language.split(",")[:_MOST_WISHES]))
    weighted = sorted(((float(wish[2] or 1), wish[1]) for wish in asked), key=lambda w: -w[0])
    codes = [chosen, *(code for weight, code in weighted if weight)]
    return tuple(code for code in map(_normal, codes) if CODE.fullmatch(code))


class Languages:
    """The shipped catalogues, and in front of them those of a corpus, as they are now."""

    def __init__(self, corpus_folder: Path | None = None) -> None:
        self._files: dict[str, list[_File]] = {ENGLISH: []}
        self.faults: list[str] = []
        own = (
            sorted((corpus_folder / CORPUS_FOLDER).glob("[!.]*.[pP][oO]")) if corpus_folder else []
        )
        for path in filter(Path.is_file, [*sorted(FOLDER.glob("[!.]*.po")), *own]):
            if CODE.fullmatch(code := _normal(path.stem)):
                facts = path.stat()
                self._files.setdefault(code, []).insert(0, (path, facts.st_size, facts.st_mtime_ns))
            else:
                self.faults.append(f"{path.name}: name it for its language, such as ga.po.")

    def names(self) -> dict[str, str]:
        """By code, what each language calls itself. The shipped files need not be read for it."""
        return {code: _own_name(code, files) for code, files in self._files.items()}

    def choose(self, wished: Sequence[str]) -> Wording:
        """The first wish that can be met, if need be without its region (RFC 4647, "lookup")."""
        for wish in wished:
            parts = wish.split("-")
            wider = ["-".join(parts[:size]) for size in range(len(parts), 0, -1)]
            regional = [code for code in self._files if code.startswith(f"{parts[0]}-")]
            if codes := [code for code in wider if code in self._files] or regional[:1]:
                files = tuple(file for code in codes for file in self._files[code])
                return _wording(codes[0], files)
        return _wording(ENGLISH, tuple(self._files[ENGLISH]))


def _normal(code: str) -> str:
    return code.lower().replace("_", "-")


def _own_name(code: str, files: list[_File]) -> str:
    stated = (_catalogue(code, file).name for file in files if file[0].parent != FOLDER)
    locale = icu.Locale(code)
    return next(filter(None, stated), None) or str(locale.getDisplayName(locale))


@lru_cache(64)
def _catalogue(code: str, file: _File) -> Catalogue:
    return read_catalogue(file[0], code)


@lru_cache(16)
def _wording(code: str, files: tuple[_File, ...]) -> Wording:
    return Wording(code, [_catalogue(code, file) for file in files])
