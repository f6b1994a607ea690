"""The licences that were detected in texts. They are suggestions until someone confirms them."""

import re
from collections.abc import Mapping

_CREATIVE_COMMONS = re.compile(
    r"https?://(?:www\.)?creativecommons\.org/(?:licenses|publicdomain)/([a-z-]+)(?:/(\d\.\d))?"
    r"(?:/([a-z]{2,3})(?:/|$))?",
    re.IGNORECASE,
)
_NAMES = {"zero": "CC0", "mark": "Public Domain Mark"}


def detected_licence(names: Mapping[int, str], urls: Mapping[int, str], text: int) -> str:
    """From the columns ``licence`` and ``licence_url``; empty if the text has neither."""
    url = urls.get(text, "")
    found = _CREATIVE_COMMONS.match(url)
    if text in names or not found:
        return names.get(text, url)
    kind = _NAMES.get(found[1].lower(), f"CC {found[1].upper()}")
    return " ".join(filter(None, [kind, found[2], (found[3] or "").upper()]))
