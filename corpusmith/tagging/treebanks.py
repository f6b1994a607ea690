"""Downloads a Universal Dependencies treebank, given its name or its URL."""

import io
import re
import tarfile
import urllib.error
import urllib.request
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from http.client import HTTPException
from pathlib import Path, PurePosixPath
from typing import IO
from urllib.parse import quote, urljoin, urlsplit

from corpusmith import __version__
from corpusmith.core.certificates import tls_context
from corpusmith.core.errors import CorpusmithError, InputError, LimitError, UsageError
from corpusmith.core.progress import Progress
from corpusmith.core.proxies import ProxyHandler
from corpusmith.tagging.treebank_names import alternatives, is_released, repository_name
from corpusmith.text.decoding import read_text

HOME = "https://github.com/UniversalDependencies"
MOST_BYTES = 256 << 20
_SECONDS = 60
_FILE = re.compile(r".*\.(conllu(\.gz|\.bz2|\.xz)?|zip|tgz|tar(\.gz|\.bz2|\.xz)?)", re.IGNORECASE)
_ARCHIVE = re.compile(r".*\.(zip|tgz|tar(\.gz|\.bz2|\.xz)?)", re.IGNORECASE)
_DEV_SET = re.compile(r"(?<![a-z])dev(?![a-z])", re.IGNORECASE)
_WEB_PAGE = re.compile(rb"(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html)", re.IGNORECASE)
_LICENCE = "LICENSE.txt"


@dataclass(frozen=True)
class Treebank:
    """Where a treebank and its licence are to be downloaded from."""

    name: str
    url: str
    licence_url: str | None
    """None if the licence is to be found in the download itself."""
    unreleased_url: str | None = None
    """A repository's working branch, which alone has data until the treebank's first release."""


@dataclass(frozen=True)
class Download:
    """A treebank's files on disk, and its licence if the download held one."""

    train: list[Path]
    dev: list[Path]
    licence: str
    url: str


def find_treebank(name: str, home: str = HOME) -> Treebank:
    """``name`` is like Turkish-IMST or tr_imst, or the URL of a repository, archive or file."""
    url = (name if "://" in name else f"{home.rstrip('/')}/{repository_name(name)}").rstrip("/")
    try:
        address = urlsplit(url)
    except ValueError as error:
        raise UsageError(f'"{url}" is not a URL: {error}.') from None
    if address.scheme not in ("http", "https"):
        raise UsageError(f'"{url}" does not start with https://. For a file, use "tagger train".')
    last = PurePosixPath(address.path).name
    if not _FILE.fullmatch(last):
        url = url.removesuffix(".git")
        released, working = (f"{url}/archive/{branch}.zip" for branch in ("master", "dev"))
        return Treebank(last, released, f"{url}/raw/master/{_LICENCE}", working)
    return Treebank(last, url, urljoin(url, _LICENCE) if ".conllu" in last.lower() else None)


def fetch_licence(treebank: Treebank, progress: Progress, proxy: str = "") -> str | None:
    """The licence, if it can be had without downloading the treebank."""
    found = treebank.licence_url and _get(treebank.licence_url, 1 << 20, progress, proxy)
    return found.decode(errors="replace").strip() if found and not _WEB_PAGE.match(found) else None


def download(treebank: Treebank, folder: Path, progress: Progress, proxy: str = "") -> Download:
    data = _get(treebank.url, MOST_BYTES, progress, proxy)
    files, licence = _unpacked(treebank, data, folder, progress)
    if not files and treebank.unreleased_url:
        unreleased = replace(treebank, url=treebank.unreleased_url)
        working = _get(unreleased.url, MOST_BYTES, progress, proxy)
        files, licence = _unpacked(unreleased, working, folder, progress)
        if files:
            progress.note(f"{treebank.name} is not released yet. Its unfinished data is used.")
            treebank = unreleased
    if not files and data is None:
        advice = alternatives(treebank.name)
        if is_released(treebank.name):
            advice = "The name is right, so the server or mirror lacks this treebank."
        raise CorpusmithError(f"{treebank.url} is not there. {advice}")
    if not files:
        raise InputError(
            treebank.url, f"there is no .conllu file in it. {alternatives(treebank.name)}"
        )
    train, dev = _train_and_dev(files)
    if any("test" in _part(file.name) for file in train):
        progress.note(
            f"{treebank.name} has little or no training data, so its test data is learned too. "
            "Do not score the model on that."
        )
    return Download(train, dev, licence, treebank.url)


def from_files(given: Sequence[Path], folder: Path, progress: Progress) -> Download:
    """A treebank that is on disk, as files or archives; these are unpacked into ``folder``.

    Every file is learned from, save one with "dev" in its name and the test set of an archive.
    """
    train: list[Path] = []
    dev: list[Path] = []
    licence = ""
    for number, path in enumerate(given):
        if path.name == _LICENCE:
            licence = read_text(path)[: 1 << 20].strip()
        elif _ARCHIVE.fullmatch(path.name):
            if path.stat().st_size > MOST_BYTES:
                raise LimitError(f"{path.name} is larger than {MOST_BYTES >> 20} MiB.")
            (own := folder / str(number)).mkdir()
            archive = Treebank("archive", path.name, None)
            files, its_licence = _unpacked(archive, path.read_bytes(), own, progress)
            if not files:
                raise InputError(path.name, "there is no .conllu file in it.")
            its_train, its_dev = _train_and_dev(files)
            train, dev, licence = train + its_train, dev + its_dev, its_licence or licence
        else:
            (dev if _DEV_SET.search(path.name) else train).append(path)
    if not (train or dev):
        raise UsageError("There is no file of tagged text to learn from.")
    names = ", ".join(path.name for path in given if path.name != _LICENCE)
    return Download(train or dev, dev if train else [], licence, names)


def _unpacked(
    treebank: Treebank, data: bytes | None, folder: Path, progress: Progress
) -> tuple[list[Path], str]:
    """The CoNLL-U files and the licence. Of training data in several parts, those that fit."""
    files: list[Path] = []
    licence, room = "", MOST_BYTES
    if data and _WEB_PAGE.match(data):
        cause = "this is a web page, not the file itself. Check the address and your connection."
        raise InputError(treebank.url, cause)
    try:
        for name, member in _members(treebank, data) if data is not None else ():
            content = member.read(room + 1)
            if (room := room - len(content)) < 0:
                too_large = f"{treebank.url} unpacks to over {MOST_BYTES >> 20} MiB."
                if not any("train" in _part(file.name) for file in files):
                    raise LimitError(too_large)
                progress.note(f"{too_large} Its files from {name} on are left out.")
                break
            if name == _LICENCE:
                licence = content.decode(errors="replace").strip()
            else:
                files.append(folder / re.sub(r"[^\w.-]", "_", name))
                files[-1].write_bytes(content)
    except (zipfile.BadZipFile, tarfile.TarError, EOFError, zlib.error, RuntimeError) as error:
        raise InputError(treebank.url, f"this archive cannot be read: {error}") from None
    return sorted(set(files)), licence


def _part(name: str) -> str:
    """Such as ``train-a.conllu``: the treebank's own name may hold any letters."""
    return name.rpartition("-ud-")[2]


def _members(treebank: Treebank, data: bytes) -> Iterator[tuple[str, IO[bytes]]]:
    """The licence and the CoNLL-U files at the archive's top, or in one folder there."""

    def is_wanted(name: str) -> bool:
        path = PurePosixPath(name)
        return len(path.parts) <= 2 and (path.name == _LICENCE or path.suffix == ".conllu")

    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for name in filter(is_wanted, archive.namelist()):
                yield PurePosixPath(name).name, archive.open(name)
    elif ".conllu" in treebank.name.lower():
        yield treebank.name, io.BytesIO(data)
    else:
        with tarfile.open(fileobj=io.BytesIO(data)) as tar:
            for entry in tar:
                if entry.isfile() and is_wanted(entry.name) and (file := tar.extractfile(entry)):
                    yield PurePosixPath(entry.name).name, file


def _train_and_dev(files: list[Path]) -> tuple[list[Path], list[Path]]:
    """A small treebank keeps all or most of its sentences in the test file; then all is used."""
    train, dev = ([file for file in files if part in _part(file.name)] for part in ("train", "dev"))
    size, total = (sum(file.stat().st_size for file in each) for each in (train, files))
    return (train, dev) if 3 * size >= total and train else (files, [])


def _get(url: str, limit: int, progress: Progress, proxy: str) -> bytes | None:
    """None if the server says that there is no such file."""
    headers = {"User-Agent": f"Corpusmith/{__version__}"}
    content = bytearray()
    https = urllib.request.HTTPSHandler(context=tls_context())
    opener = urllib.request.build_opener(ProxyHandler(proxy), https)
    try:
        request = urllib.request.Request(quote(url, safe="%/:=&?~+@,;[]"), headers=headers)
        with opener.open(request, timeout=_SECONDS) as response:
            expected = response.length
            with progress.task("Downloading", expected) as advance:
                while max(len(content), expected or 0) <= limit and (
                    block := response.read(1 << 16)
                ):
                    content += block
                    advance(len(block))
    except urllib.error.HTTPError as error:
        if error.code == 404:
            return None
        raise CorpusmithError(f"{url}: the server answered {error.code} {error.reason}.") from None
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        raise CorpusmithError(f"{url} cannot be fetched: {cause}.") from None
    if max(len(content), expected or 0) > limit:
        raise LimitError(f"{url} is larger than {limit >> 20} MiB.")
    if len(content) < (expected or 0):
        raise CorpusmithError(f"{url}: the download broke off. Try again.")
    return bytes(content)
