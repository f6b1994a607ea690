"""The options of the concordance page, which the API has no use for."""

from collections.abc import Container
from typing import Literal, NamedTuple

from pydantic import Field

from corpusmith.web.host import query_string
from corpusmith.web.parameters import Concordance, Name

LEVELS = 3


class Level(NamedTuple):
    """A key of ``sort``, in the parts that have a control each."""

    key: str = ""
    what: str = ""
    attribute: str = ""
    is_descending: bool = False


class View(Concordance):
    mode: Literal["kwic", "sentence", "interlinear"] = "kwic"
    show: list[Name] = Field([], max_length=20)
    """The attributes to write under words."""
    under: Literal["hit", "all"] = "hit"

    @property
    def address(self) -> str:
        """The query string of the first page."""
        return query_string(self.given(offset=None))

    @property
    def next_shuffle(self) -> list[str]:
        """The sort keys with the next seed, if the first of them shuffles."""
        what, _, seed = "".join(self.sort[:1]).partition(":")
        if what != "random" or not (seed or "0").isdecimal():
            return []
        return [f"random:{int(seed or 0) + 1}", *self.sort[1:]]

    def levels(self, fields: Container[str]) -> list[Level]:
        levels = []
        for key in self.sort:
            rest = key.removesuffix(":desc")
            is_whole = rest in fields or rest.startswith("random")
            what, _, attribute = (rest, "", "") if is_whole else rest.partition(":")
            levels.append(Level(key, what, attribute, rest != key))
        return levels + [Level()] * (LEVELS - len(levels))
