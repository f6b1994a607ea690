"""Digests of settings, by which a stored result is known to be up to date."""

from pathlib import Path

import msgspec
import xxhash


def fingerprint(*parts: object) -> str:
    """A digest of settings and plain values. A path stands for its file's content, if any.

    It is the 128-bit XXH3 hash, in hexadecimal, of the parts as MessagePack with sets and
    dictionaries sorted. Fingerprints are stored: a change of method makes every result stale.
    """
    return xxhash.xxh3_128_hexdigest(
        msgspec.msgpack.encode(parts, enc_hook=_file_digest, order="deterministic")
    )


def _file_digest(path: object) -> str | None:
    if not isinstance(path, Path):
        raise TypeError(f"cannot fingerprint {path!r}")
    if not path.is_file():
        return None
    digest = xxhash.xxh3_128()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()
