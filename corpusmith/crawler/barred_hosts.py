"""The hosts that an editor has barred: none is asked for anything, nor is a subdomain of one."""

from collections.abc import Iterable

from corpusmith.core.errors import UsageError
from corpusmith.crawler.urls import canonical, host_of, is_within, name_of, site_of


def barred_name(given: str) -> str:
    """The site that a host's name or one of its URLs stands for."""
    given = given.strip()
    url = canonical(given if "://" in given else f"http://{given}")
    if url is None:
        raise UsageError(f'"{given[:200]}" cannot be barred: it is not the name of a host.')
    return site_of(host_of(url))


class BarredHosts:
    """A name with a port bars only that port."""

    def __init__(self, given: Iterable[str] = ()) -> None:
        self.names = frozenset(map(barred_name, given))

    def __contains__(self, host: str) -> bool:
        names = self.names
        return bool(names) and (is_within(host, names) or is_within(name_of(host), names))
