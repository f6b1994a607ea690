"""The rules in robots meta tags and X-Robots-Tag headers that bind this crawler."""

import re
from collections.abc import Iterable

OWN_AGENT = "corpusmith"
_NAMED = re.compile(r"\s*([\w-]+)\s*:(.*)", re.DOTALL)
_WITH_VALUE = ("max-", "unavailable_after")


def robots_directives(lines: Iterable[str]) -> set[str]:
    """The rules of all lines together, in small letters, with ``none`` spelt out.

    Rules after an agent's name and a colon are for that agent alone, up to the next name or the
    line's end. Rules that take a value, such as ``max-image-preview: none``, are left out.
    """
    rules: set[str] = set()
    for line in lines:
        applies = True
        for part in re.split("[,;]", line.lower()):
            named = _NAMED.match(part)
            if named and not named[1].startswith(_WITH_VALUE):
                applies, part = named[1] in (OWN_AGENT, "robots"), named[2]
            if applies:
                rules.update(re.sub(r"[\w-]+\s*:\s*\S*", "", part).split())
    return rules | {"noindex", "nofollow"} if "none" in rules else rules
