"""Keeps a page from sending the crawler into the user's own network."""

import socket
from collections.abc import Callable, Iterable, Sequence
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

Resolver = Callable[[str], Sequence[str]]

_EMBEDS_IPV4 = (ip_network("64:ff9b::/96"), ip_network("::/96"), ip_network("::ffff:0:0/96"))


class PrivateAddressError(Exception):
    """The host is in a private network, and no seed named it."""


def system_resolver(name: str) -> list[str]:
    found = socket.getaddrinfo(name, None, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(str(address[0]) for *_, address in found))


class AddressFilter:
    """Says which addresses of a host may be dialled.

    The downloader dials these and never looks a name up itself, so a name server cannot give one
    answer to the check and another to the connection.
    """

    def __init__(self, named: Iterable[str], resolver: Resolver = system_resolver) -> None:
        self._named = frozenset(named)
        self._resolver = resolver

    def addresses(self, name: str) -> Sequence[str]:
        """Blocks while it looks the name up. OSError means that there is no such host."""
        addresses = self._resolver(name)
        if name not in self._named and not all(map(is_public, addresses)):
            raise PrivateAddressError(name)
        return addresses


def is_public(text: str) -> bool:
    address = ip_address(text.partition("%")[0])
    if isinstance(address, IPv6Address):
        if address.is_site_local:
            return False
        if any(address in network for network in _EMBEDS_IPV4):
            address = IPv4Address(int(address) & 0xFFFFFFFF)
        else:
            address = address.sixtofour or address
    return address.is_global and not address.is_multicast
