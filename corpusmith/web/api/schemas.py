"""The shapes of the API's answers. Their names and docstrings appear in the OpenAPI document."""

from typing import Any, Generic, TypeVar

from pydantic import BaseModel, Field

from corpusmith.query.service.text_types import FieldValues

Row = TypeVar("Row")


class Failure(BaseModel):
    error: str = Field(description="The cause, in words.")
    hint: str
    query: str = Field(description="The query that could not be read, or empty.")
    position: int | None = Field(description="Of the fault in `query`, in characters from 0.")


FAILURES: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Failure, "description": "A bad request, a limit, a conflict or a refusal."},
    503: {"model": Failure, "description": "A file of the corpus cannot be read."},
}


class Translated(BaseModel):
    text: str = Field(description="What translates the hit's sentences.")
    linked: list[str] = Field(description="The words of it that are linked to the hit.")


class Hit(BaseModel):
    id: str = Field(description="The text's field `id`.")
    text: int = Field(description="The text's number, for `/api/texts/{text}`.")
    first: int = Field(
        description="From 0: in the corpus for an editor, in the text for a visitor."
    )
    last: int
    target: int | None
    left: str
    node: str
    right: str
    tokens: list[dict[str, str]] = Field(description="The node's tokens, with their attributes.")
    fields: dict[str, str]
    turn: dict[str, str]
    labels: list[str] = Field(description="The editors' labels; none for a visitor.")
    references: dict[str, str]
    translations: dict[str, Translated] = Field(default={}, description="By language.")


class Concordance(BaseModel):
    total: int
    available: int = Field(description="How many of `total` can be paged through.")
    sampled_from: int | None = Field(description="Of a sample: how many hits it was drawn from.")
    per_million: float = Field(description="Of all hits, also where these are a sample.")
    query: str = Field(description="The search as one CQP query, filters and sample included.")
    notes: list[str]
    hits: list[Hit]


class Rows(BaseModel, Generic[Row]):
    """Given as `q` with the same `where` and `subcorpus`, a row's `query` has `count` hits."""

    total: int = Field(description="The number of rows before `offset` and `limit`.")
    rows: list[Row]
    notes: list[str] = Field(default=[], description="What the reader of the rows should know.")


class Size(BaseModel):
    texts: int
    tokens: int


class TextTypes(Size):
    field: FieldValues | None


class Description(Size):
    title: str
    language: str
    attributes: list[str]
    structures: dict[str, list[str]] = Field(description="Each with its attributes and fields.")
    subcorpora: dict[str, Size]


class Reading(BaseModel):
    lemma: str
    upos: str
    feats: str
    morphs: str
    guessed: bool


class Analysed(BaseModel):
    word: str
    analyses: list[Reading]


class Form(Reading):
    word: str


class Paradigm(BaseModel):
    forms: list[Form]
    more: bool = Field(description="Whether `limit` cut the list short.")


class Text(BaseModel):
    text: int
    fields: dict[str, str]
    rights: str
    conditions: list[str]
    seen: int | None = Field(description="For an editor: hand it back with an edit.")
