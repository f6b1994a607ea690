"""What a robots.txt says to this crawler, by RFC 9309.

The groups that name the crawler's product token count, or else those for ``*``. Of their rules the
longest that matches wins, and Allow wins a tie. Parsing is lenient: a version may follow the token,
a colon may be missing, and Disallow may be misspelt.
"""

import re
from contextlib import suppress
from urllib.parse import quote, unquote_to_bytes

from corpusmith.crawler.plan import AGENT

_LONGEST_DELAY = 24 * 3600
_LINE = re.compile(
    r"\s*(?:(?P<agent>user[- ]?agent)|(?P<allow>allow)|(?P<disallow>di[as]+l+[ao]w)"
    r"|(?P<delay>crawl[- ]delay)|(?P<sitemap>site-?maps?))(?:\s*:|\s|$)",
    re.IGNORECASE,
)
_TOKEN = re.compile(r"\*(?!\S)|[a-z_-]+\d*")
_ESCAPED_SLASH = re.compile("%2f", re.IGNORECASE)


class RobotsRules:
    """The rules, the Crawl-delay in seconds, and the sitemaps of one robots.txt."""

    def __init__(self, text: str) -> None:
        self.sitemaps: list[str] = []
        self.delay = 0.0
        lines = self._own_lines(text)
        for value in (value for key, value in lines if key == "delay"):
            with suppress(ValueError):
                self.delay = min(max(self.delay, float(value)), _LONGEST_DELAY)
        rules = [(_pattern(value), key == "allow") for key, value in lines if key != "delay"]
        rules.sort(key=lambda rule: (len(rule[0]), rule[1]), reverse=True)
        self._rules = [(pattern.split("*"), allows) for pattern, allows in rules if pattern]

    def allow(self, url: str) -> bool:
        """Whether a canonical URL may be fetched."""
        path = _normal("/" + url.split("/", 3)[3]) + "$"
        verdicts = (allows for pieces, allows in self._rules if _matches(pieces, path))
        return path == "/robots.txt$" or next(verdicts, True)

    def _own_lines(self, text: str) -> list[tuple[str, str]]:
        """The keys and values of the groups that count. Sitemaps belong to no group."""
        groups: dict[str, list[tuple[str, str]]] = {}
        agents: set[str] = set()
        has_rules = False
        for line in re.split(r"[\r\n]+", text):
            if not (found := _LINE.match(line)):
                continue
            key, value = str(found.lastgroup), line[found.end() :].partition("#")[0].strip()
            if key == "sitemap":
                self.sitemaps += [value] if value else []
            elif key == "agent":
                if has_rules:
                    agents, has_rules = set(), False
                for agent in _agents_in(value):
                    agents.add(agent)
                    groups.setdefault(agent, [])
            else:
                has_rules = True
                for agent in agents:
                    groups[agent].append((key, value))
        return groups.get(AGENT.lower(), groups.get("*", []))


def _agents_in(value: str) -> set[str]:
    """Which of this crawler and ``*`` a User-agent line names."""
    tokens = (_TOKEN.match(part.strip().lower()) for part in value.split(","))
    return {token[0] for token in tokens if token} & {AGENT.lower(), "*"}


def _pattern(value: str) -> str:
    """A rule's path in normal form, where ``*`` and a last ``$`` alone keep their meaning."""
    value = re.sub(r"^https?://[^/]*", "", value)
    pieces = map(_normal, value.removesuffix("$").split("*"))
    return "*".join(pieces) + ("$" if value.endswith("$") else "")


def _normal(path: str) -> str:
    """One spelling of each character, in which ``*`` and ``$`` are escaped."""
    parts = _ESCAPED_SLASH.split(path)
    return "%2F".join(quote(unquote_to_bytes(part), safe="/?=&:;@+,!'()") for part in parts)


def _matches(pieces: list[str], path: str) -> bool:
    """Whether the path starts with the first piece and has the others in order.

    The path ends in ``$``. Taking each piece at its first place needs no backtracking.
    """
    if not path.startswith(pieces[0]):
        return False
    position = len(pieces[0])
    for piece in pieces[1:]:
        if (position := path.find(piece, position)) < 0:
            return False
        position += len(piece)
    return True
