"""Whom https trusts where OpenSSL finds no list of authorities by itself.

It looks where Linux keeps one. python.org's Python for macOS has none, and the crawler's OpenSSL
has none on Windows or macOS. There Mozilla's list serves, from the package certifi.
"""

import os
import ssl
import sys

VARIABLE = "SSL_CERT_FILE"
"""OpenSSL's own setting, by which the user can name another list."""


def bundled_authorities() -> str | None:
    """The file with the list; None if OpenSSL can be left to itself."""
    if sys.platform not in ("win32", "darwin") or os.environ.get(VARIABLE):
        return None
    import certifi

    return certifi.where()


def tls_context() -> ssl.SSLContext:
    """For urllib. It also trusts whatever Python finds on the system."""
    context = ssl.create_default_context()
    if file := bundled_authorities():
        context.load_verify_locations(file)
    return context
