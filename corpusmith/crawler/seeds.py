"""Seeds: read from a file, or found as BootCaT finds them, by searching for tuples of words."""

import json
import math
import random
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import OpenerDirector, Request

import regex

from corpusmith.core.certificates import tls_context
from corpusmith.core.errors import CorpusmithError, InputError, LimitError, UsageError
from corpusmith.core.proxies import ProxyHandler
from corpusmith.crawler.address_filter import is_public
from corpusmith.crawler.urls import canonical, host_of, name_of, seed_url
from corpusmith.text.decoding import read_lines
from corpusmith.text.tables import read_rows

_WORD = regex.compile(r"\p{L}[\p{L}\p{M}]*(?:['’-][\p{L}\p{M}]+)*")
_TABLES = (".csv", ".tsv", ".xlsx", ".ods")
_SHORTEST_WORD_BYTES = 5
_COMMONEST = 1000
_POOL = 5000
_LARGEST_ANSWER = 10 << 20


def read_seeds(path: Path) -> list[str]:
    """The URLs of a list or a table. Comments after #, a title and headings are passed over."""
    seeds: list[str] = []
    for number, cells in _rows(path):
        if not any(cells) or cells[0].startswith("#"):
            continue
        spelled_out = [cell for cell in cells if "://" in cell]
        try:
            seeds += map(seed_url, spelled_out or [next(filter(None, cells))])
        except UsageError as error:
            if seeds or spelled_out:
                raise InputError(path, str(error), number) from None
    if not seeds:
        raise InputError(path, "it holds no URL. Give one a line.")
    return seeds


def _rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    if path.suffix.lower() in _TABLES:
        yield from ((number, [cell.strip() for cell in cells]) for number, cells in read_rows(path))
        return
    for number, line in enumerate(read_lines(path), 1):
        cells = re.split(r"\t|\s+(?=https?://)", re.sub(r"\s+#.*", "", line.strip()))
        yield number, [cell.strip().strip('"') for cell in cells]


def word_tuples(
    lines: Iterable[str], lower: Callable[[str], str], count: int, size: int, seed: int
) -> list[tuple[str, ...]]:
    """Distinct random tuples of mid-frequency words.

    The commonest words are shared with other languages, and the rarest find nothing. So are names,
    which are told by never being written small.
    """
    written = Counter(word for line in lines for word in _WORD.findall(line))
    counts: Counter[str] = Counter()
    for word, times in written.items():
        counts[lower(word)] += times
    ranked = [word for word, _ in counts.most_common() if word in written]
    ranked = ranked[min(_COMMONEST, len(ranked) // 20) :]
    long = [word for word in ranked if len(word.encode()) >= _SHORTEST_WORD_BYTES]
    repeated = [word for word in long if counts[word] > 1]
    pool = (repeated if len(repeated) >= 10 * size else long)[:_POOL]
    if len(pool) < 2 * size:
        raise CorpusmithError("The sample has too few words. Give a page or more of running text.")
    chance = random.Random(seed)
    tuples: dict[frozenset[str], tuple[str, ...]] = {}
    while len(tuples) < min(count, math.comb(len(pool), size) // 2):
        words = tuple(chance.sample(pool, size))
        tuples.setdefault(frozenset(words), words)
    return list(tuples.values())


def search(
    endpoint: str, words: Iterable[str], agent: str, seconds: float, proxy: str = ""
) -> tuple[list[str], list[str]]:
    """The URLs that a SearXNG instance finds, and its engines that failed, each with the cause."""
    base = seed_url(endpoint).partition("?")[0].rstrip("/").removesuffix("/search")
    url = f"{base}/search?{urlencode({'q': ' '.join(words), 'format': 'json', 'language': 'all'})}"
    opener = _opener(proxy)
    try:
        with opener.open(Request(url, headers={"User-Agent": agent}), timeout=seconds) as answer:
            body = answer.read(_LARGEST_ANSWER + 1)
        if len(body) > _LARGEST_ANSWER:
            raise LimitError(f"{base} answered with more than {_LARGEST_ANSWER >> 20} MiB.")
        content = json.loads(body)
        found = [canonical(str(result.get("url"))) for result in content["results"]]
        failed = [
            ": ".join(map(str, engine[:2])) if isinstance(engine, list) else str(engine)
            for engine in content.get("unresponsive_engines") or ()
        ]
    except HTTPError as error:
        if error.code == 407:
            raise CorpusmithError("The proxy wants a valid user name and password.") from None
        advice = ' Its settings.yml must list "json" under search.formats.' * (error.code == 403)
        raise CorpusmithError(f"{base} answered with status {error.code}.{advice}") from None
    except (OSError, HTTPException) as error:
        raise CorpusmithError(f"{base} did not answer: {getattr(error, 'reason', error)}") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise CorpusmithError(f"{base} does not answer in SearXNG's JSON.") from None
    # A seed opens its host to the crawler, so a search result must not name a private one.
    return [url for url in found if url and not _is_plainly_private(name_of(host_of(url)))], failed


def _opener(proxy: str) -> OpenerDirector:
    """Speaks http and https, and follows no redirect: only the named endpoint is asked."""
    from urllib import request

    opener = OpenerDirector()
    opener.add_handler(ProxyHandler(proxy))
    opener.add_handler(request.HTTPHandler())
    opener.add_handler(request.HTTPSHandler(context=tls_context()))
    opener.add_handler(request.HTTPDefaultErrorHandler())
    opener.add_handler(request.HTTPErrorProcessor())
    return opener


def _is_plainly_private(name: str) -> bool:
    try:
        return not is_public(name)
    except ValueError:
        last = name.rpartition(".")[2]
        return "." not in name or last in ("localhost", "local", "internal") or last[0].isdigit()
