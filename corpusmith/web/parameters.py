"""What the address of a view says. Pages and the API take the same parameters."""

from typing import Annotated, Any, Literal, Self

from fastapi import Path
from pydantic import BaseModel, Field, model_validator

from corpusmith.core.view import read_conditions
from corpusmith.query.cqp.strategy import Strategy
from corpusmith.query.service.steps import near_step, sample_step, translation_step

LONGEST_QUERY = 10_000
MOST_ROWS = 1000
MOST_CORPORA = 20
LARGEST = 2**31 - 1

Name = Annotated[str, Field(max_length=200)]
Number = Annotated[int, Field(ge=0, le=LARGEST)]
PathNumber = Annotated[int, Path(ge=0, le=LARGEST)]
QueryText = Annotated[str, Field(max_length=LONGEST_QUERY)]
Rows = Annotated[
    int, Field(ge=0, le=MOST_ROWS, description="The most rows or hits to answer with.")
]
Window = Annotated[int, Field(ge=0, le=100)]

_OF_NEW_STEPS = (
    "near",
    "not_near",
    "translated",
    "not_translated",
    "translated_in",
    "distance",
    "near_left",
    "near_right",
    "near_within",
    "sample",
    "seed",
)


class Parameters(BaseModel):
    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, given: Any) -> Any:
        """A form sends its empty boxes too; they mean the default."""
        if not isinstance(given, dict):
            return given
        return {
            name: [item for item in value if item != ""] if isinstance(value, list) else value
            for name, value in given.items()
            if value != ""
        }

    @classmethod
    def usual(cls, name: str) -> Any:
        """A parameter's default, which an address leaves out."""
        return cls.model_fields[name].default

    def given(self, kind: type["Parameters"] | None = None, **changes: object) -> dict[str, Any]:
        """The parameters of a link to this view, or only those that views of a kind share."""
        names = set(kind.model_fields) if kind else None
        return self.model_dump(include=names, exclude_defaults=True) | changes


class Filtered(Parameters):
    where: list[Annotated[str, Field(max_length=2000)]] = Field(
        default=[],
        max_length=50,
        description="`FIELD=VALUE`. Repeat it for more fields, or for a choice of values.",
    )

    @property
    def conditions(self) -> dict[str, list[str]]:
        return read_conditions(self.where, "A condition")


class Part(Filtered):
    subcorpus: Name = Field("", description="Only this named subcorpus.")
    rest: bool = Field(default=False, description="All but what `where` and `subcorpus` choose.")


class Search(Part):
    q: QueryText = Field("", description="Plain words, or a CQP query.")
    match_case: bool = Field(False, description="Plain words: tell capitals from small letters.")
    ignore_diacritics: bool = Field(False, description="Plain words: let `cafe` find `café`.")
    strategy: Strategy = Field("standard", description="Which of overlapping matches are kept.")
    step: list[QueryText] = Field(
        default=[],
        max_length=30,
        description="A filter: `near -2..0 in s: QUERY`, `not near: QUERY`, `sample 100 seed 7`, "
        "`first in text`, `within en: QUERY`, "
        "`labelled: NAME` or `not labelled`. Repeat it for a chain.",
    )
    near: QueryText = Field("", description="Only hits with a match of this query nearby.")
    not_near: QueryText = Field("", description="Only hits with no match of this query nearby.")
    distance: Window = Field(5, description="How many tokens on each side are nearby.")
    near_left: Window | None = Field(None, description="In place of `distance`, before a hit.")
    near_right: Window | None = Field(None, description="In place of `distance`, after a hit.")
    near_within: Name = Field("", description="A structure that what is nearby does not leave.")
    translated: QueryText = Field("", description="Only hits whose translation has a match.")
    not_translated: QueryText = Field("", description="Only hits whose translation has none.")
    translated_in: Name = Field("", description="Its language. Default: the first.")
    sample: Number | None = Field(None, description="So many hits, chosen at random.")
    seed: Number = Field(0, description="Decides the sample.")

    @model_validator(mode="after")
    def _as_steps(self) -> Self:
        """``near``, ``translated``, ``sample`` and the like become steps, which links name."""
        left, right = (self.distance if n is None else n for n in (self.near_left, self.near_right))
        self.step = self.step + [
            near_step(query, left, right, self.near_within, exclude=exclude)
            for query, exclude in ((self.near, False), (self.not_near, True))
            if query.strip()
        ]
        self.step += [
            translation_step(self.translated_in, query, exclude=exclude)
            for query, exclude in ((self.translated, False), (self.not_translated, True))
            if query.strip()
        ]
        if self.sample is not None:
            self.step.append(sample_step(self.sample, self.seed))
        for name in _OF_NEW_STEPS:
            setattr(self, name, Search.model_fields[name].default)
        return self


class Concordance(Search):
    sort: list[Name] = Field(
        default=[],
        max_length=10,
        description="`left`, `node`, `right`, a position such as `R1`, or a field; each may end in "
        "`:ATTRIBUTE` and `:desc`. `random:SEED` shuffles. Repeat it for further levels.",
    )
    reverse: bool = Field(False, description="Sort from last to first.")
    context: Annotated[int, Field(ge=0, le=200)] | Annotated[Name, Field(pattern=r"^[^\d-]")] = (
        Field(10, description="Tokens on each side, or a structure such as `s`.")
    )
    refs: list[Name] = Field([], max_length=20, description="Fields for each hit's `references`.")
    offset: Number = Field(0, description="How many hits to skip.")
    limit: Rows = 50


class Listed(Parameters):
    pattern: Annotated[str, Field(max_length=1000)] = Field(
        "", description="A regular expression that one of a row's values must match as a whole."
    )
    sort: Name = Field("", description="A figure, highest first; or `value`, for the alphabet.")
    reverse: bool = Field(False, description="Sort from last to first.")
    offset: Number = Field(0, description="How many rows to skip.")
    limit: Rows = 50


class Statistic(Listed, Search):
    ignore_case: bool = Field(False, description="Count capitals and small letters together.")
    min_count: Annotated[int, Field(ge=1, le=LARGEST)] = Field(1, description="The least count.")


class Frequencies(Statistic):
    by: list[Name] = Field(["word"], max_length=4, description="Attributes or fields to count by.")
    at: Name = Field(
        "node",
        description="`node`, `match`, `matchend`, `target`, `keyword`, a tree's label, or an "
        "offset such as -1.",
    )


class Distribution(Listed, Search):
    by: Name = Field("", description="A field, or `year`. Default: the first that has a choice.")
    limit: Rows = MOST_ROWS


class OverTime(Listed, Search):
    period: Literal["year", "month", "decade"] = "year"
    field: Name = Field("", description="The field with the dates. Default: `date` or `year`.")


class Timeline(OverTime):
    limit: Rows = MOST_ROWS


class OfAttribute(Statistic):
    attribute: Name = Field("word", description="The attribute of tokens that is counted.")
    min_count: Annotated[int, Field(ge=1, le=LARGEST)] = Field(2, description="The least count.")


class Collocations(OfAttribute):
    left: Window = Field(5, description="The window's tokens before a hit.")
    right: Window = Field(5, description="The window's tokens after a hit.")
    measure: Literal["logdice", "log-likelihood", "mi", "t-score", "count"] = "logdice"
    expected: Literal["window", "hits"] = Field(
        "window", description="Expect counts by the size of the windows, or by the hits alone."
    )


class Ngrams(OfAttribute):
    size: Annotated[int, Field(ge=1, le=10)] = Field(2, description="Tokens in an n-gram.")


class Translations(OfAttribute):
    to: Name = Field("", description="The language of the translation. Default: the first.")
    min_count: Annotated[int, Field(ge=1, le=LARGEST)] = Field(1, description="The least count.")


class Keywords(OfAttribute):
    reference: Name = Field("", description="The subcorpus to compare with. Default: the rest.")
    reference_corpus: Name = Field(
        "", description="Another corpus of the library to compare with. `reference` is then its."
    )
    measure: Literal["simple-maths", "log-likelihood", "log-ratio"] = "simple-maths"


class AcrossCorpora(Search):
    corpus: list[Name] = Field([], max_length=MOST_CORPORA, description="The other corpora.")
    chosen: bool = Field(False, description="With no `corpus`, search no other.")


class Trends(OverTime, OfAttribute):
    min_count: Annotated[int, Field(ge=1, le=LARGEST)] = Field(5, description="The least count.")


class TextTypes(Part):
    field: Name = Field("", description="The field whose values are listed.")
    find: Name = Field("", description="Only values that hold this, in any case and diacritics.")
    limit: Rows = 50


class Sketching(Part):
    lemma: Name = ""
    upos: Name = Field("", description="Only as this part of speech.")
    min_count: Annotated[int, Field(ge=1, le=LARGEST)] = Field(2, description="The least count.")
    limit: Rows = 10


class SketchComparison(Sketching):
    versus: Name = Field("", description="The lemma to compare with.")
    versus_subcorpus: Name = Field("", description="The subcorpus to compare with.")
    versus_where: list[Annotated[str, Field(max_length=2000)]] = Field(
        default=[], max_length=50, description="`FIELD=VALUE`: the texts to compare with."
    )

    @property
    def reference(self) -> Part | None:
        if not (self.versus_subcorpus or self.versus_where):
            return None
        return Part(subcorpus=self.versus_subcorpus, where=self.versus_where)

    @property
    def is_comparison(self) -> bool:
        return bool(self.versus.strip() or self.reference)
