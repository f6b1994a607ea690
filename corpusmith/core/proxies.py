"""Which HTTP proxy a request goes through: that of the setting, or else that of the environment.

A proxy's password is kept only in ``Proxy.authorization``, which no message and no ``repr`` shows.
"""

import os
import re
import urllib.request
from base64 import b64encode
from dataclasses import dataclass, field
from ipaddress import ip_address, ip_network
from urllib.parse import unquote_to_bytes, urlsplit

from corpusmith.core.errors import UsageError

DIRECT = "none"
"""The setting's value for using no proxy, whatever the environment says."""

_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True)
class Proxy:
    """An HTTP proxy. https goes through it in a CONNECT tunnel."""

    name: str
    port: int
    authorization: str = field(default="", repr=False)
    """The value of the header Proxy-Authorization."""

    @property
    def host(self) -> str:
        return f"[{self.name}]:{self.port}" if ":" in self.name else f"{self.name}:{self.port}"


class Proxies:
    """``setting`` goes before http_proxy, https_proxy and all_proxy; no_proxy holds for both."""

    def __init__(self, setting: str = "") -> None:
        self._by_scheme: dict[str, Proxy] = {}
        exempt = os.environ.get("no_proxy") or os.environ.get("NO_PROXY", "")
        self._exempt = exempt.lower().replace(",", " ").split()
        if setting.strip().lower() == DIRECT or "*" in self._exempt:
            return
        variables = urllib.request.getproxies_environment()
        for scheme in _PORTS:
            key = scheme if scheme in variables else "all"
            if setting.strip():
                self._by_scheme[scheme] = _parse(setting, '"proxy" under [crawl] in corpus.toml')
            elif key in variables:
                self._by_scheme[scheme] = _parse(variables[key], f"The variable {key}_proxy")

    def for_url(self, url: str) -> Proxy | None:
        if not self._by_scheme:
            return None
        parts = urlsplit(url)
        name, port = parts.hostname or "", parts.port or _PORTS.get(parts.scheme, 0)
        if any(_covers(pattern, name, port) for pattern in self._exempt):
            return None
        return self._by_scheme.get(parts.scheme)


class ProxyHandler(urllib.request.ProxyHandler):
    """Gives urllib the same choice of proxy, made anew after each redirect."""

    def __init__(self, setting: str = "") -> None:
        super().__init__({})
        self._proxies = Proxies(setting)

    def http_open(self, request: urllib.request.Request) -> None:
        if proxy := self._proxies.for_url(request.full_url):
            request.set_proxy(proxy.host, "http")
            if proxy.authorization:
                request.add_unredirected_header("Proxy-Authorization", proxy.authorization)

    https_open = http_open


def _parse(text: str, source: str) -> Proxy:
    """The error does not quote the text, which may hold a password."""
    scheme, _, rest = re.sub(r"^(?!\w+://)", "http://", text.strip()).partition("://")
    # Split by hand: people leave the "#", "/" and "@" of their passwords unescaped.
    account, _, host = rest.rpartition("@")
    found = re.fullmatch(r"(?:([\w.-]+)|\[([0-9a-f:.]+)\])(?::(\d{1,5}))?/?", host.lower(), re.A)
    if scheme.lower() != "http" or not found or int(found[3] or 80) > 65535:
        raise UsageError(
            f"{source} is not an HTTP proxy such as http://user:password@proxy.example:3128. "
            f'SOCKS and https:// proxies do not work; proxy = "{DIRECT}" under [crawl] uses none.'
        )
    credentials = unquote_to_bytes(account if ":" in account else f"{account}:")
    authorization = f"Basic {b64encode(credentials).decode()}" if account else ""
    return Proxy(found[1] or found[2], int(found[3] or 80), authorization)


def _covers(pattern: str, name: str, port: int) -> bool:
    """Whether an entry of no_proxy, a domain or a network with or without a port, names a host."""
    pattern = pattern.removesuffix(f":{port}").strip("[]")
    try:
        return ip_address(name) in ip_network(pattern, strict=False)
    except ValueError:
        return f".{name}".endswith(f".{pattern.lstrip('*.')}")
