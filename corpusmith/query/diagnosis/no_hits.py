"""Says why a query has no hits, by running its parts one at a time.

The first part that leaves nothing is named: a token, a span, the tokens in a row, a condition, a
``within`` or a step. Each count is that of a query which the same audience could run, and the
values that are offered come from ``suggestions``. Nothing here runs for a query that has hits.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import regex
from msgspec.structs import replace

from corpusmith.core.errors import LimitError
from corpusmith.query.cqp import syntax
from corpusmith.query.cqp.parser import parse
from corpusmith.query.cqp.syntax import ALWAYS, Condition, Fits, Query, Region, Search, Token
from corpusmith.query.cqp.translations import mistaken_label
from corpusmith.query.diagnosis.suggestions import Suggestions
from corpusmith.query.limits import Budget, Limits
from corpusmith.query.translations.free import is_phrase_pattern
from corpusmith.query.visible.search_context import SearchContext

SECONDS = 2
_MOST_REASONS = 3
_LONGEST_QUOTED = 80
_JOINED = regex.compile(r"\w+(?:['’-]\w+)+")
_UNSPACED = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}]{2,12}")
_STEPS: dict[type, str] = {
    syntax.Meet: "meet",
    syntax.Near: "near",
    syntax.Having: "having",
    syntax.Labelled: "labelled",
    syntax.Sample: "sample",
}


def reasons(context: SearchContext, query: str) -> tuple[str, ...]:
    """Those that are found in time. ``query`` is CQP, and has no hits in the context."""
    if not context.tokens:
        return ()
    if mistake := mistaken_label(query, context.catalogue):
        return (mistake,)
    budget = Budget(Limits(SECONDS, min(context.settings.megabytes, 512)))
    tree, found = parse(query, context.catalogue), list[str]()
    with suppress(LimitError):
        if elsewhere := sum(map(len, context.rest().evaluator(budget).matches(tree))):
            return (f"This part of the corpus has no hits; the rest has {elsewhere:,}.",)
        for reason in islice(_Inquiry(context, query, budget).reasons(tree), _MOST_REASONS):
            found.append(reason.strip())
    return tuple(dict.fromkeys(found))


class _Inquiry:
    def __init__(self, context: SearchContext, text: str, budget: Budget) -> None:
        self._context, self._text, self._budget = context, text, budget
        self._evaluator = context.evaluator(budget)
        self._suggestions = Suggestions(context.quotable, budget)

    def reasons(self, query: Query) -> Iterator[str]:
        match query:
            case syntax.Plain():
                yield from self._of_words(query)
            case Search():
                yield from self._of_parts(query) or self._of_whole(query)
            case syntax.TreeSearch():
                yield from self._of_tree(query)
            case Region():
                yield from self._of_region(query)
            case syntax.Union(first, second):
                yield from self.reasons(first)
                yield from self.reasons(second)
            case syntax.Meet(first):
                yield from self._of_step(query, first)
            case _ if not isinstance(query, syntax.LabelledLines):
                yield from self._of_step(query, query.query)

    def _count(self, query: Query) -> int:
        return sum(map(len, self._evaluator.matches(query)))

    def _of_step(self, step: Query, source: Query) -> Iterator[str]:
        if not (count := self._count(source)):
            yield from self.reasons(source)
            return
        if isinstance(step, syntax.Aligned):
            yield f"Without the condition on the translation in {step.language}, {_has(count)}."
            side = self._context.translations[step.language].context
            inquiry = _Inquiry(side, self._text, self._budget)
            if side.tokens and not step.is_negated and not inquiry._count(step.other):
                yield from (f"In {step.language}: {each}" for each in inquiry.reasons(step.other))
            return
        name = step.relation if isinstance(step, syntax.Related) else _STEPS.get(type(step), "step")
        is_negated = getattr(step, "is_negated", False)
        yield f'Without "{"!" * is_negated}{name}", {_has(count)}.'
        other = getattr(step, "other", None) or getattr(step, "second", None)
        if other is not None and not is_negated and not self._count(other):
            yield from self.reasons(other)

    def _of_words(self, query: syntax.Plain) -> Iterator[str]:
        words = query.text.strip('"“”„').replace("|", " ").split()
        is_lacking = False
        for word in dict.fromkeys(words):
            if not self._count(replace(query, text=word)):
                is_lacking = True
                yield f'Nothing matches "{_short(word)}". ' + self._suggestions.for_word(
                    word, query.flags
                )
        if len(words) > 1 and not is_lacking:
            yield "Each of the words is found, but never in this order with nothing between."

    def _of_tree(self, search: syntax.TreeSearch) -> Iterator[str]:
        words = syntax.required_branches(search.top)
        lacking = [reason for word in words for reason in self._of_pattern(word.token)]
        relations = (fits for word in words for fits in _strings(word.relation))
        lacking += [self._lacks(fits) for fits in relations if self._is_nowhere(fits)]
        if lacking:
            yield from lacking
        elif search.constraint != ALWAYS and (count := self._count(syntax.TreeSearch(search.top))):
            yield f'Without its "::" or "within", {_has(count)}.'
        else:
            yield (
                "Each of the words and relations is found, but never in this tree. An arrow goes "
                "from the head to its dependent."
            )

    def _of_parts(self, search: Search) -> list[str]:
        """The tokens and spans that a match needs, and that are nowhere."""
        regions = [extent.region for extent in search.within if extent.region]
        found = [reason for region in regions for reason in self._of_region(region)]
        return found + self._of_pattern(search.pattern)

    def _of_pattern(self, pattern: syntax.Pattern) -> list[str]:
        match pattern:
            case Token(condition, _, (start, end)) if self._is_nowhere(condition):
                written = _short(self._text[start:end])
                return [f"No token matches {written}. {self._of_condition(condition)}"]
            case syntax.Tag(region):
                return list(self._of_region(region))
            case syntax.Repeat(part, least) if least:
                return self._of_pattern(part)
            case syntax.Series(parts):
                return [reason for part in parts for reason in self._of_pattern(part)]
            case syntax.Choice(parts) if all(each := list(map(self._of_pattern, parts))):
                return [reason for own in each for reason in own]
        return []

    def _is_nowhere(self, condition: Condition) -> bool:
        if condition == ALWAYS or syntax.labels_in(condition):
            return False
        return not self._count(Search(Token(condition), "standard"))

    def _of_condition(self, condition: Condition) -> str:
        strings = list(_strings(condition))
        lacking = [fits for fits in strings if self._is_nowhere(fits)]
        if isinstance(condition, syntax.And) and not any(map(self._is_nowhere, condition.operands)):
            return "Each of its conditions holds of some token, but never all of one."
        if lacking == [condition]:
            return self._divided(lacking[0]) or self._suggestions.for_string(lacking[0])
        return " ".join(map(self._lacks, lacking[:_MOST_REASONS]))

    def _divided(self, fits: Fits) -> str:
        """Of a word such as "don't", if the corpus has it as several tokens."""
        assert isinstance(fits.value, syntax.Value)
        if fits.value.attribute.name not in ("word", "lc"):
            return ""
        if _UNSPACED.fullmatch(fits.text):
            return self._in_two(fits)
        if not _JOINED.fullmatch(fits.text):
            return ""
        matches = self._evaluator.matches(syntax.Plain(fits.text, "cl"))
        if not any((part.lasts > part.firsts).any() for part in matches):
            return ""
        return f"The corpus has it as several tokens. Search for it as a plain word: {fits.text}"

    def _in_two(self, fits: Fits) -> str:
        """Of a word in a script without spaces, if the corpus has it as two tokens."""
        for cut in range(1, len(fits.text)):
            written = f'"{fits.text[:cut]}" "{fits.text[cut:]}"'
            if self._count(parse(written, self._context.catalogue)):
                return f"The corpus has it as two tokens. Write: {written}"
        return ""

    def _of_region(self, region: Region) -> Iterator[str]:
        # A span that has no tokens is no hit, and yet a tag can match it.
        if region.condition == ALWAYS or self._evaluator.has_span(region):
            return
        strings = _strings(region.condition)
        lacking = [f for f in strings if not self._evaluator.has_span(replace(region, condition=f))]
        yield from map(self._lacks, lacking)
        if not lacking:
            yield f"No <{region.structure}> meets the conditions in its tag."

    def _lacks(self, fits: Fits) -> str:
        assert isinstance(fits.value, syntax.Value)
        if is_phrase_pattern(name := str(fits.value.attribute).removeprefix("s_"), fits.text):
            return f'No sentence has these words in its "{name}". A * stands for any letters.'
        remedy = self._suggestions.for_string(fits)
        return f'{fits.value.attribute} has no value "{_short(fits.text)}". {remedy}'.strip()

    def _of_whole(self, search: Search) -> Iterator[str]:
        """Each token is found somewhere."""
        constraint, search = search.constraint, replace(search, constraint=ALWAYS)
        if constraint != ALWAYS and (count := self._count(search)):
            yield f'Without the condition after "::", {_has(count)}.'
            for fits in _strings(constraint):
                assert isinstance(fits.value, syntax.Value)
                own = replace(fits, value=replace(fits.value, token=syntax.Reference()))
                if self._is_nowhere(own):
                    yield self._lacks(own)
            return
        if search.within and (count := self._count(replace(search, within=()))):
            yield f'Without "within", {_has(count)}.'
        elif isinstance(search.pattern, syntax.Series):
            yield from self._of_beginning(search, search.pattern.parts)

    def _of_beginning(self, search: Search, parts: tuple[syntax.Pattern, ...]) -> Iterator[str]:
        """The longest beginning of the pattern that ends in a token and has hits."""
        for number, part in reversed(list(enumerate(parts[:-1], 1))):
            if not isinstance(part, Token) or part.condition == ALWAYS:
                continue
            if count := self._count(replace(search, pattern=syntax.Series(parts[:number]))):
                written = _short(self._text[slice(*part.source)])
                yield f"As far as {written}, {_has(count)}; the rest never follows."
                return


def _strings(condition: Condition) -> Iterator[Fits]:
    """The tests of an attribute against a string, but for those that are negated."""
    if isinstance(condition, syntax.And | syntax.Or):
        for operand in condition.operands:
            yield from _strings(operand)
    elif isinstance(condition, Fits) and isinstance(condition.value, syntax.Value):
        yield condition


def _has(count: int) -> str:
    return f"the query has {count:,} hit{'s' * (count != 1)}"


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTED else f"{text[:_LONGEST_QUOTED]}…"
