"""Letters to rights holders, as .eml files that any mail program opens. Nothing is sent."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from email.errors import MessageError
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import localtime, parseaddr
from pathlib import Path
from string import Template

from corpusmith.core.errors import CorpusmithError, InputError, suggest
from corpusmith.core.settings.metadata import RightsSettings
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.rights.covers import is_erased
from corpusmith.rights.holders import Holder
from corpusmith.text.decoding import read_text

TEMPLATES = Path(__file__).parent / "templates"
_TEXTS_NAMED = 20
_LONGEST_LINE = 998


@dataclass(frozen=True)
class Letter:
    """A request or a reminder, as the bytes of an .eml file."""

    holder: str
    file_name: str
    data: bytes
    addressed: bool
    """False if the holder has no e-mail address, so that the letter has to be printed."""


def compose(
    metadata: OwnerMetadata,
    settings: RightsSettings,
    corpus: str,
    holder: Holder,
    words: Mapping[int, int],
    template: Path,
) -> Letter:
    """``words`` has the texts that the letter is about."""
    signer, address = (
        parseaddr(settings.sender) if "@" in settings.sender else (settings.sender, "")
    )
    approaches = [contact.date for contact in holder.contacts if not contact.reply]
    values = {
        "corpus": corpus,
        "holder": holder.name,
        "person": holder.details.get("person", holder.name),
        "address": holder.details.get("address", ""),
        "sender": signer or address or corpus,
        "licence": settings.licence or "to be agreed",
        "date": str(metadata.clearance.today),
        "asked": str(approaches[-1]) if approaches else "",
        "count": f"{len(words):,}",
        "words": f"{sum(words.values()):,}",
        "texts": _list_texts(metadata, holder, list(words)),
    }
    subject, body = _fill(template, values)
    message = EmailMessage(SMTP)
    message["Subject"] = subject
    message["Date"] = localtime()
    if address:
        message["From"] = _mailbox(signer, address)
    if email := holder.details.get("email"):
        message["To"] = _mailbox(values["person"], email)
    # Mail programs open a message with this header as a draft.
    message["X-Unsent"] = "1"
    set_body(message, body)
    slug = "-".join(re.findall(r"\w+", holder.name.lower()))[:50]
    name = f"{metadata.clearance.today}-{holder.key}-{slug}.eml"
    return Letter(holder.name, name, message.as_bytes(), bool(email))


def set_body(message: EmailMessage, body: str) -> None:
    is_short = all(len(line) <= _LONGEST_LINE for line in body.encode().splitlines())
    message.set_content(body, cte="8bit" if is_short else "base64")


def _mailbox(name: str, address: str) -> Address:
    user, _, domain = address.rpartition("@")
    try:
        return Address(" ".join(name.split()), user, domain.encode("idna").decode())
    except (ValueError, MessageError):
        raise CorpusmithError(f'"{address}" cannot be used as an e-mail address.') from None


def _fill(path: Path, values: Mapping[str, str]) -> tuple[str, str]:
    first, _, body = read_text(path).lstrip().partition("\n")
    label, _, subject = first.partition(":")
    if label.strip().lower() != "subject":
        raise InputError(path, 'a letter\'s template starts with a line "Subject: ...".', 1)
    for name in Template(f"{subject}\n{body}").get_identifiers():
        if name not in values:
            raise InputError(
                path, f'there is nothing to put for "${name}". {suggest(name, values)}'
            )
    subject, body = (Template(part).safe_substitute(values) for part in (subject, body))
    return " ".join(subject.split()), body.lstrip("\n")


def _list_texts(metadata: OwnerMetadata, holder: Holder, texts: Sequence[int]) -> str:
    lines = []
    for text in texts[:_TEXTS_NAMED]:
        fields = metadata.row(text)
        named = [fields[name] for name in ("title", "url") if name in fields] or [fields["id"]]
        lines.append(" ".join(", ".join(named).split()))
    if len(texts) > _TEXTS_NAMED:
        lines.append(f"… (+{len(texts) - _TEXTS_NAMED:,})")
    # Only the users' own words and signs, because the template may be in any language.
    lines += [f"* {value}" for _, value in holder.covers if not (lines or is_erased(value))]
    return "\n".join(f"  {line}" for line in lines)
