"""The [release] section of corpus.toml."""

import re
from dataclasses import dataclass

from corpusmith.core.settings.toml import Positive, setting


@dataclass(frozen=True)
class ReleaseSettings:
    """How a release is cited, in its datasheet and its OLAC record. All of this is public."""

    creators: tuple[str, ...] = setting(
        (),
        "The people or bodies who made the corpus, one a line.",
        'creators = ["Surname, Given name"]',
    )
    publisher: str = setting(
        "", "The institution or archive that offers the corpus.", 'publisher = "Language Archive"'
    )
    year: Positive | None = setting(None, "The year in which it is published.", "year = 2026")
    edition: str = setting("", "The version of the corpus that is released.", 'edition = "1.0"')
    identifier: str = setting(
        "",
        "A DOI, a handle or a lasting address. It also names the corpus in federated search.",
        'identifier = "https://archive.example.org/news"',
    )

    @property
    def address(self) -> str:
        """The identifier, with a bare DOI as the address that resolves it."""
        identifier = self.identifier.strip()
        doi = re.fullmatch(r"(?:doi: ?)?(10\.\d{4,}/\S+)", identifier, re.IGNORECASE)
        return f"https://doi.org/{doi[1]}" if doi else identifier
