"""What pages say of a corpus before any search, drawn only from what one audience may see."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from corpusmith.core.cache import Cache
from corpusmith.core.document import MISSING
from corpusmith.core.errors import QueryError
from corpusmith.core.view import Audience
from corpusmith.query.concordance.interlinear import is_interlinear
from corpusmith.query.cqp.parser import parse
from corpusmith.query.cqp.syntax import kept_labels
from corpusmith.query.cqp.trees import has_trees
from corpusmith.query.index.heads import DEPREL
from corpusmith.query.limits import Limits
from corpusmith.query.selection import Selection
from corpusmith.query.service.searcher import Searcher
from corpusmith.query.service.subcorpora import Subcorpus, list_subcorpora
from corpusmith.query.translations.free import translation_attributes
from corpusmith.query.visible.search_context import SearchContext
from corpusmith.storage.workspace import Workspace
from corpusmith.text.alphabets import letters_of

MOST_CHOICES = 40
_COMMONEST = 500
_NO_CATEGORIES = {"id", "title", "url", "date", "file", "audio", "notes", "start", "end", "who"}
_RELATION = re.compile(r"[^\W\d_][\w:]*")
_NO_TIME_LIMIT = Limits(seconds=0)
"""A profile is made once for everyone, so it is not one caller's to run out of time."""


@dataclass(frozen=True)
class Example:
    query: str
    meaning: str


class Profile:
    """The sizes, categories, subcorpora and example queries of one audience's corpus.

    It belongs to one search context, and is made anew when that changes. Threads may share it.
    """

    def __init__(self, workspace: Workspace, searcher: Searcher, context: SearchContext) -> None:
        self._workspace, self._searcher, self._context = workspace, searcher, context
        self._cache = Cache()
        self.whole = Selection(context)
        self.has_restricted = context.has_restricted

    def prepare(self) -> None:
        """Work out now what the search page will ask for."""
        _ = self.categories, self.subcorpora, self.letters, self.examples, self.set_attributes

    @property
    def texts(self) -> Sequence[int]:
        return self._cache.get("texts", None, lambda: list(self._context.coverage()))

    @property
    def types(self) -> int:
        return self.whole.frequencies(limit=0, dispersion=False, limits=_NO_TIME_LIMIT).total

    @property
    def subcorpora(self) -> Mapping[str, Subcorpus]:
        return self._cache.get("subcorpora", None, self._subcorpora)

    @property
    def categories(self) -> Mapping[str, Mapping[str, int]]:
        """The fields with few enough values to choose from, and the tokens of each value."""
        return self._cache.get("categories", None, lambda: dict(self._categories()))

    @property
    def examples(self) -> Sequence[Example]:
        return self._cache.get("examples", None, lambda: list(self._examples()))

    @property
    def letters(self) -> Sequence[str]:
        """Those that an English keyboard lacks: the language's, or else the commonest words'."""
        return self._cache.get("letters", None, self._letters)

    @property
    def fields(self) -> list[str]:
        """Of texts, turns and divs, named as a condition or a count names them."""
        structures = self.whole.structures
        spans = [f"{span}_{name}" for span in ("u", "div") for name in structures.get(span, ())]
        attributes = self.whole.attributes
        return [f"text_{n}" if n in attributes else n for n in structures["text"]] + spans

    @property
    def attributes(self) -> list[str]:
        """Those of tokens, and after them the aliases that work in this corpus."""
        return [*self.whole.attributes, *self._context.catalogue.aliases()]

    @property
    def dimensions(self) -> list[str]:
        """What hits are best distributed over. Years come from ``date`` if no field has them."""
        names = sorted(self.categories, key=lambda name: name != "genre")
        if {"date", "year"} & set(self.fields):
            names.insert(1, "year")
        return list(dict.fromkeys(names))

    @property
    def references(self) -> list[str]:
        """The fields, and the attributes of every other structure."""
        structures = self.whole.structures
        others = (
            f"{span}_{name}" for span in structures if span != "text" for name in structures[span]
        )
        return list(dict.fromkeys([*self.fields, *others]))

    @property
    def set_attributes(self) -> Sequence[str]:
        """Those that hold several values with "|" between them, as features do."""
        return self._cache.get(
            "sets", None, lambda: list(filter(self._is_set, self.whole.attributes))
        )

    @property
    def has_trees(self) -> bool:
        return has_trees(self._context.catalogue)

    @property
    def is_interlinear(self) -> bool:
        return is_interlinear(self.whole.attributes, self.whole.structures)

    @property
    def free_translations(self) -> list[str]:
        """The attributes of sentences that hold them."""
        return translation_attributes(self.whole.structures)

    @property
    def relations(self) -> Sequence[str]:
        """The dependency relations, as an arrow takes them: each, and each with its subtypes."""
        return self._cache.get("relations", None, self._relations)

    def tree_labels(self, query: str) -> list[str]:
        """Those by which a query's hits can be sorted and counted; none if it is faulty."""
        try:
            return kept_labels(parse(query, self._context.catalogue)) if "->" in query else []
        except QueryError:
            return []

    def _relations(self) -> list[str]:
        names = {name for name in self._commonest(DEPREL) if _RELATION.fullmatch(name)}
        kinds = {f"{name.partition(':')[0]}.*" for name in names if ":" in name}
        return sorted((names | kinds) - {"root"})

    def _is_set(self, attribute: str) -> bool:
        if attribute in ("word", "lemma", "orig"):
            return False
        return attribute == "feats" or any("|" in value[1:] for value in self._commonest(attribute))

    def _subcorpora(self) -> dict[str, Subcorpus]:
        audience = self._context.view.audience
        listed = list_subcorpora(self._workspace, self._searcher, audience)
        return {each.name: each for each in listed if each.tokens or audience is Audience.OWNER}

    def _categories(self) -> Iterator[tuple[str, dict[str, int]]]:
        order = self._context.language.sort_key()
        for name in self.fields:
            if name.removeprefix("u_").removeprefix("div_") in _NO_CATEGORIES:
                continue
            table = self.whole.frequencies(
                name, limit=MOST_CHOICES, dispersion=False, limits=_NO_TIME_LIMIT
            )
            counts = {row.values[0]: row.count for row in table if row.values[0]}
            is_a_choice = any(count < self.whole.tokens for count in counts.values())
            if is_a_choice and table.total <= MOST_CHOICES:
                yield name, {value: counts[value] for value in sorted(counts, key=order)}

    def _commonest(self, attribute: str) -> list[str]:
        if attribute not in self.whole.attributes:
            return []
        rows = self.whole.frequencies(
            attribute, limit=_COMMONEST, dispersion=False, limits=_NO_TIME_LIMIT
        )
        return [row.values[0] for row in rows if row.values[0] != MISSING]

    def _letters(self) -> list[str]:
        language = self._context.language
        letters = letters_of(language) or Counter(language.lower("".join(self._commonest("word"))))
        special = (letter for letter in letters if letter.isalpha() and not letter.isascii())
        return sorted(special, key=language.sort_key())

    def _examples(self) -> Iterator[Example]:
        words = _example_words(self._commonest("word"))
        if not words:
            return
        word, other = words[0], words[min(1, len(words) - 1)]
        yield Example(word, "a word, in any case")
        yield Example(f"{other[:3]}*", "words that begin so")
        if lemmas := _example_words(self._commonest("lemma")):
            yield Example(f'[lemma="{lemmas[0]}"]', "every form of a lemma")
        pair = '[upos="ADJ"] [upos="NOUN"]'
        if {"ADJ", "NOUN"} <= set(self._commonest("upos")) and self._count(pair):
            yield Example(pair, "an adjective before a noun")
        if self.has_trees and "obj" in self.relations and "VERB" in self._commonest("upos"):
            yield Example('a:[upos="VERB"] -obj-> b:[]', "a verb and its object, in any order")
        for gloss in re.findall(r"\b[A-Z]{2,}\b", " ".join(self._commonest("gloss")))[:1]:
            if self._count(glossed := f'[gloss contains "{gloss}"]'):
                yield Example(glossed, "words with a morpheme that is glossed so")
        for name in self.free_translations[:1]:
            rows = self.whole.frequencies(
                f"s_{name}", limit=MOST_CHOICES, dispersion=False, limits=_NO_TIME_LIMIT
            )
            for own in _example_words(" ".join(row.values[0] for row in rows).split())[:1]:
                yield Example(f"{name}: {own}", "sentences with that word in their translation")
        if self._count(gap := f'"{other}" [] []'):
            yield Example(gap, "a word and the two tokens after it")

    def _count(self, query: str) -> int:
        return len(self.whole.query(query, limits=_NO_TIME_LIMIT))


def _example_words(values: Sequence[str]) -> list[str]:
    """Longer words first, since the short ones are mostly grammatical."""
    words = [value for value in values if value.isalpha()]
    return sorted(words, key=lambda word: (len(word) < 5, word[0].isupper()))
