"""One spelling for each URL, and the site that it belongs to."""

import re
from collections.abc import Container, Iterator
from functools import lru_cache
from urllib.parse import quote, unquote, urljoin, urlsplit

import idna
from w3lib.url import safe_url_string

from corpusmith.core.errors import LimitError, UsageError

LONGEST_URL = 2000
LONGEST_RANGE = 1_000_000

_PORTS = {"http": 80, "https": 443}
_HOST = re.compile(r"[a-z0-9_-]{1,63}(\.[a-z0-9_-]{1,63})*|[0-9a-f.]*:[0-9a-f:.]+")
_ESCAPE = re.compile(r"%[0-9a-fA-F]{2}")
_UNRESERVED = re.compile(r"[A-Za-z0-9._~-]")
_PATH_SESSION = re.compile(r";(jsessionid|phpsessid|sid)=[^/]*|/\(S\(\w+\)\)", re.IGNORECASE)
# Short names such as "sid" also number stories, so they count only with a long random value.
_NOISE = re.compile(
    r"(utm_\w+|fbclid|gclid|yclid|msclkid|replytocom|phpsessid|jsessionid|aspsessionid\w*"
    r"|sess(ion)?_?id|cfid|cftoken|oscsid|zenid)=.*"
    r"|(sid|session|sess)=(?=.*\d)(?=.*[a-z])[a-z0-9-]{8,}|s=[0-9a-f]{32}",
    re.IGNORECASE,
)
# Most links are canonical as they stand, and parsing them would be half of a page's cost.
_PLAIN = re.compile(
    r"https?://[a-z0-9-]{1,63}(\.[a-z0-9-]{1,63})*(:(?!80/|443/)([1-9]\d{0,3}|[1-5]\d{4}))?"
    r"(?=/)(/[\w~-][\w.~-]*)*/?",
    re.ASCII,
)
_AUTHORITY = re.compile(r"(https?://(?:[^/?#]*@)?)([^/?#:\[]+)", re.IGNORECASE)
_BARE_HOST = re.compile(r"[^\s!-,./:-@。]+([.。][^\s!-,./:-@。]+)+(:\d+)?([/?]|$)")
_RANGE = re.compile(r"\{(\d{1,18})\.\.(\d{1,18})\}")


@lru_cache(maxsize=20_000)
def canonical(url: str, *, sessions: bool = False) -> str | None:
    """The URL in ASCII, without fragment, password, session id or tracking parameters.

    None if it is not a well-formed http or https URL of a sane length.
    """
    if len(url) > LONGEST_URL:
        return None
    if _PLAIN.fullmatch(url):
        return url
    try:
        parts = urlsplit(safe_url_string(_with_ascii_host(url.strip())))
        host, port = (parts.hostname or "").rstrip("."), parts.port
    except ValueError:
        return None
    if parts.scheme not in _PORTS or not _HOST.fullmatch(host):
        return None
    host = f"[{host}]" if ":" in host else host
    host += "" if port in (None, _PORTS[parts.scheme]) else f":{port}"
    path, query = (_ESCAPE.sub(_plain_escape, part) for part in (parts.path or "/", parts.query))
    if not sessions:
        path = _PATH_SESSION.sub("", path) or "/"
        query = "&".join(pair for pair in query.split("&") if pair and not _NOISE.fullmatch(pair))
    origin = f"{parts.scheme}://{host}"
    if "/." in path:
        path = urljoin(origin, f"/.{path}").removeprefix(origin)
    return f"{origin}{path}?{query}" if query else origin + path


def resolve(base: str, reference: str, *, sessions: bool = False) -> str | None:
    """The canonical URL that a link on the page ``base`` stands for."""
    reference = reference.strip()
    if reference.startswith("/") and not reference.startswith("//"):
        reference = origin_of(base) + reference
    try:
        is_whole = reference.startswith(("http://", "https://"))
        return canonical(reference if is_whole else urljoin(base, reference), sessions=sessions)
    except ValueError:
        return None


def with_encoded_query(reference: str, encoding: str) -> str:
    """A link as browsers send it: its query in the page's encoding, and its path in UTF-8."""
    if reference.isascii() or encoding.startswith(("utf", "ascii")):
        return reference
    path, mark, query = reference.partition("#")[0].partition("?")
    return path + mark + re.sub(r"[^\x00-\x7f]", lambda char: _escape(char[0], encoding), query)


def seed_url(text: str) -> str:
    """A URL as a user types it; a bare host name means https."""
    text = text.strip()
    is_bare = _BARE_HOST.match(text)
    url = canonical(f"https://{text}" if is_bare else text)
    if url is None:
        raise UsageError(f'"{text[:200]}" is not an http or https URL.')
    return url


def numbered(template: str) -> Iterator[str]:
    """Every URL of a range such as ``/news/{1..500}``; ``{001..500}`` keeps the zeros."""
    found = _RANGE.search(template)
    if found is None:
        yield template
        return
    before, after = template[: found.start()], template[found.end() :]
    first, last = int(found[1]), int(found[2])
    if abs(last - first) >= LONGEST_RANGE or _RANGE.search(after):
        raise LimitError(f"{template}: a URL takes one range of up to {LONGEST_RANGE:,} numbers.")
    width = max((len(end) for end in found.groups() if end.startswith("0")), default=1)
    step = 1 if first <= last else -1
    for number in range(first, last + step, step):
        yield f"{before}{number:0{width}}{after}"


def host_of(url: str) -> str:
    """The host of a canonical URL, with its port if that is not the usual one."""
    return url.split("/", 3)[2]


def name_of(host: str) -> str:
    """A host without its port."""
    return host[1 : host.index("]")] if host.startswith("[") else host.partition(":")[0]


def origin_of(url: str) -> str:
    return "/".join(url.split("/", 3)[:3])


def site_of(host: str) -> str:
    return host.removeprefix("www.")


def is_within(host: str, sites: Container[str]) -> bool:
    """Whether the host is one of the sites, or a subdomain of one."""
    labels = host.split(".")
    return any(".".join(labels[start:]) in sites for start in range(len(labels)))


def top_level_domain(host: str) -> str:
    name = name_of(host)
    last = name.rpartition(".")[2]
    return "(address)" if last.isdigit() or ":" in name else last


def _escape(char: str, encoding: str) -> str:
    """A character that the encoding lacks is sent as an HTML character reference."""
    return quote(char.encode(encoding, "xmlcharrefreplace"), safe="")


def _with_ascii_host(url: str) -> str:
    """The host by UTS 46, non-transitional: ß, ς and the joiners stay, as in browsers."""
    found = _AUTHORITY.match(url)
    if not found or (name := unquote(found[2])).isascii():
        return url
    labels = idna.uts46_remap(name, std3_rules=False).split(".")
    name = ".".join(
        it if it.isascii() else f"xn--{it.encode('punycode').decode()}" for it in labels
    )
    if not _HOST.fullmatch(name.rstrip(".")):
        raise ValueError(name)
    return found[1] + name + url[found.end() :]


def _plain_escape(escape: re.Match[str]) -> str:
    char = chr(int(escape[0][1:], 16))
    return char if _UNRESERVED.fullmatch(char) else escape[0].upper()
