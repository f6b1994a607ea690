"""How the value that a holder covers is compared with the fields of texts."""

from contextlib import suppress

from corpusmith.core.fingerprint import fingerprint

_ERASED = "erased-"


def comparable(name: str, value: str) -> list[str]:
    """The value as covers are compared with it; for a site, then each domain that it lies in."""
    plain = " ".join(value.casefold().split())
    if name != "site":
        return [plain]
    if not plain.isascii():
        with suppress(UnicodeError):
            plain = plain.encode("idna").decode()
    labels = plain.removeprefix("www.").rstrip(".").split(".")
    return [".".join(labels[start:]) for start in range(len(labels))]


def erased_form(form: str) -> str:
    """What a cover holds in place of a comparable value that only erased texts had."""
    return f"{_ERASED}{fingerprint(form)}"


def is_erased(value: str) -> bool:
    return value.startswith(_ERASED)
