"""What templates show in a wiki, as the general ``wiki.toml`` and the language's own say."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from corpusmith.core.language import SHIPPED, UNDETERMINED, Language
from corpusmith.core.settings.toml import read_toml

_FILE = "wiki.toml"


@dataclass(frozen=True)
class WikiRules:
    """The content of a wiki.toml. A name that ends in ``*`` stands for all that start so."""

    templates: dict[str, str] = field(default_factory=dict)
    """What each shows. ``{2}`` is an argument, and ``{text|2}`` the first that is given."""
    silent: list[str] = field(default_factory=list)
    """Templates that are no part of their sentence, such as a request for a source."""
    hidden_namespaces: list[str] = field(default_factory=list)
    """Other names for files and categories. A dump lists only one for each."""

    def pattern(self, name: str) -> str | None:
        """What the template with this plain name shows; None if it is not known."""
        starts = (f"{name[:end]}*" for end in range(min(len(name), 30), 0, -1))
        return next((self.templates[key] for key in (name, *starts) if key in self.templates), None)


def plain_name(name: str) -> str:
    return " ".join(name.replace("_", " ").casefold().split())


def wiki_rules(language: Language) -> WikiRules:
    """The rules of all wikis, with the language's added. ``silent`` is merged into the rest."""
    paths = [SHIPPED / UNDETERMINED / _FILE, Language(language.code).data_file(_FILE)]
    paths.append(language.data_file(_FILE))
    templates: dict[str, str] = {}
    namespaces: list[str] = []
    for path in dict.fromkeys(filter(None, paths)):
        rules = read_toml(path, WikiRules)
        shown: Mapping[str, str] = {**dict.fromkeys(rules.silent, ""), **rules.templates}
        templates.update({plain_name(name): pattern for name, pattern in shown.items()})
        namespaces += map(plain_name, rules.hidden_namespaces)
    return WikiRules(templates, [], namespaces)


@cache
def general_rules() -> WikiRules:
    return wiki_rules(Language(UNDETERMINED))
