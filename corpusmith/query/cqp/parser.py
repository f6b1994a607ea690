"""Parses a whole query: a pattern, a region or an MU expression, and the steps that follow it.

It descends by hand, so that each fault gets a hint of its own and no grammar has to be loaded.
"""

from typing import get_args

from msgspec.structs import replace

from corpusmith.query.cqp.catalogue import Catalogue, listing
from corpusmith.query.cqp.conditions import ConditionParser
from corpusmith.query.cqp.patterns import PatternParser, quoting_hint
from corpusmith.query.cqp.scanner import DEEPEST_NESTING, Scanner
from corpusmith.query.cqp.strategy import STRATEGIES, Strategy
from corpusmith.query.cqp.syntax import (
    ALWAYS,
    Aligned,
    Choice,
    Cut,
    Expand,
    Extent,
    First,
    Having,
    HitRelation,
    Labelled,
    LabelledLines,
    Meet,
    Near,
    Pattern,
    Plain,
    Query,
    Region,
    Related,
    Repeat,
    Sample,
    Search,
    Series,
    Tabular,
    Tag,
    Token,
    Union,
    Window,
    kept_labels,
    width,
)
from corpusmith.query.cqp.translations import Opening, is_cqp_form_ahead, take_opening
from corpusmith.query.cqp.trees import TreeParser, is_tree_ahead

_RELATIONS: tuple[HitRelation, ...] = get_args(HitRelation)
_STEPS = (
    *_RELATIONS,
    "near",
    "having",
    "expand",
    "cut",
    "sample",
    "first",
    "labelled",
    "translated",
)
_MU_HINT = 'Write MU(meet "a" "b" -3 3), MU(meet "a" "b" s) or MU(union "a" "b").'
_WINDOW_HINT = "A window is two offsets, such as -5 5, or a structure, such as s, or both."


def parse(text: str, catalogue: Catalogue, strategy: Strategy = "standard") -> Query:
    scanner = Scanner(text)
    query = _Parser(scanner, catalogue).query(strategy)
    scanner.accept(";")
    if scanner.peek().kind != "end":
        hint = f"After its tokens, a query may have ::, {', '.join(_STEPS)}."
        if scanner.peek().text in (")", "]"):
            hint = "Nothing opens this bracket."
        elif scanner.peek().kind == "name":
            hint = f"{quoting_hint(scanner.peek())} {hint}"
        raise scanner.unexpected("a token or the end of the query", hint)
    return query


class _Parser:
    def __init__(self, scanner: Scanner, catalogue: Catalogue) -> None:
        self._scanner = scanner
        self._catalogue = catalogue
        self._conditions = ConditionParser(scanner, catalogue)
        self._steps = 0

    def query(self, strategy: Strategy) -> Query:
        with self._scanner.nested():
            query = self._source(self._strategy() or strategy, may_constrain=True)
            while self._step_ahead(0):
                self._steps += 1
                if self._steps > DEEPEST_NESTING:
                    cause = f"The query has more than {DEEPEST_NESTING} steps."
                    raise self._scanner.error(cause, "Join conditions with & instead.")
                query = self._step(query)
        return query

    def _strategy(self) -> Strategy | None:
        if self._scanner.peek().kind != "strategy":
            return None
        lexeme = self._scanner.take()
        name = lexeme.text[2:-1].strip()
        if name not in STRATEGIES:
            hint = listing(name, STRATEGIES, "strategies")
            raise self._scanner.error(f'There is no strategy "{name}".', hint, lexeme)
        return name

    def _source(
        self, strategy: Strategy, may_constrain: bool = False, holds_hits: bool = False
    ) -> Query:
        """Where it ``holds_hits``, as after ``within``, a lone tag stands for its whole span."""
        scanner = self._scanner
        if scanner.peek(1).text == "(" and scanner.accept("plain"):
            return self._plain()
        if scanner.accept("MU") or self._is_mu_ahead():
            return self._mu()
        if scanner.peek(1).kind == "string" and scanner.accept("labelled"):
            return LabelledLines(scanner.take().content(literal=True))
        if self._is_subquery_ahead():
            scanner.take()
            query = self.query(strategy)
            scanner.expect(")", 'Each "(" needs its ")".')
            return query
        if is_tree_ahead(scanner):
            return TreeParser(scanner, self._catalogue).tree(may_constrain)
        patterns = PatternParser(scanner, self._catalogue)
        if scanner.peek(1).text != ":" and scanner.accept("TAB"):
            return Tabular(patterns.table(), "standard")
        if self._is_region_ahead(patterns):
            scanner.take()
            region = patterns.region()
            scanner.expect("/>", 'A whole structure is written <s/> or <text genre="news"/>.')
            return region
        start = scanner.peek()
        pattern = patterns.pattern()
        if isinstance(pattern, Tag) and not pattern.is_closing:
            is_negated = scanner.peek().text in ("!", "not")
            if holds_hits or scanner.peek(is_negated).text == "containing":
                return pattern.region
            pattern = Series((pattern, Token(ALWAYS)))
        if _can_be_empty(pattern) or not width(pattern)[1]:
            hint = "At least one token must be required: use + in place of *, or add a token."
            raise scanner.error("This can match nothing at all, and so everywhere.", hint, start)
        has_constraint = may_constrain and scanner.accept("::", "&")
        constraint = self._conditions.of_match(patterns.labels) if has_constraint else ALWAYS
        return Search(pattern, strategy, constraint)

    def _plain(self) -> Plain:
        scanner, hint = self._scanner, 'Plain words are written plain("old dog"%c).'
        scanner.expect("(", hint)
        words = scanner.require("string", "a string in quotes", hint).content(literal=True)
        plain = Plain(words, self._conditions.flags("cdlw"))
        scanner.expect(")", hint)
        return plain

    def _is_mu_ahead(self) -> bool:
        peek = self._scanner.peek
        return peek().text == "(" and peek(1).text in ("meet", "union") and peek(2).text != ":"

    def _is_subquery_ahead(self) -> bool:
        """Whether a bracket holds a whole query, as against a group of tokens."""
        peek, depth, ahead = self._scanner.peek, 0, 0
        if peek().text != "(":
            return False
        while (lexeme := peek(ahead)).kind != "end":
            depth += (lexeme.text in ("(", "[", "[:")) - (lexeme.text in (")", "]", ":]"))
            if not depth:
                return peek(1).text == "<" and self._region_end(1) == ahead - 1
            is_word = lexeme.text in (*_STEPS, "MU", "TAB", "meet", "union", "plain") and (
                peek(ahead + 1).text not in (":", "=", "!=", "==", ".")
            )
            # As in "& 1.tag = 2.tag" or "& f(1.tag) > 9"; an "&" in a tag has neither.
            is_constraint = lexeme.text == "::" or (
                lexeme.text == "&"
                and depth == 1
                and peek(ahead + 1).kind in ("name", "number")
                and peek(ahead + 2).text in (".", "(")
            )
            if is_word or is_constraint or lexeme.kind == "strategy":
                return True
            if is_cqp_form_ahead(self._scanner, ahead):
                return True
            ahead += 1
        return False

    def _region_end(self, ahead: int) -> int | None:
        """How far ahead the ``/>`` of the tag is that starts there."""
        peek = self._scanner.peek
        ahead += 1
        while peek(ahead).text not in ("/>", "[", "</", ""):
            if peek(ahead).text == "<" and peek(ahead + 1).kind == "name":
                return None
            ahead += 1
        return ahead if peek(ahead).text == "/>" else None

    def _is_region_ahead(self, patterns: PatternParser) -> bool:
        end = self._region_end(0) if self._scanner.peek().text == "<" else None
        if end is None or patterns.can_start(end + 1):
            return False
        return self._scanner.peek(end + 1).text not in ("|", "?", "*", "+", "{", "::")

    def _mu(self) -> Query:
        scanner = self._scanner
        if not scanner.accept("("):
            if scanner.peek().kind != "string" and scanner.peek().text != "[":
                raise scanner.unexpected("a token", _MU_HINT)
            return Search(PatternParser(scanner, self._catalogue).token(), "standard")
        with scanner.nested():
            query: Query
            if scanner.accept("union"):
                query = Union(self._mu(), self._mu())
            else:
                scanner.expect("meet", _MU_HINT)
                first, is_negated, second = self._mu(), scanner.accept("not", "!"), self._mu()
                window = Window((1, 1)) if scanner.peek().text == ")" else self._window()
                query = Meet(first, second, window, bool(is_negated))
        scanner.expect(")", _MU_HINT)
        return query

    def _step_ahead(self, ahead: int) -> bool:
        peek = self._scanner.peek
        if is_cqp_form_ahead(self._scanner, ahead):
            return True
        return peek(ahead + (peek(ahead).text in ("!", "not"))).text in _STEPS

    def _step(self, query: Query) -> Query:
        scanner = self._scanner
        if opening := take_opening(scanner, self._catalogue):
            return self._aligned(query, opening)
        is_negated = bool(scanner.accept("!", "not"))
        step = scanner.take()
        if step.text == "within" and scanner.accept("!"):
            # Sketch Engine's complement: inside what the other leaves.
            return self._related(query, "overlapping", not is_negated)
        if step.text in _RELATIONS:
            return self._related(query, step.text, is_negated)
        if step.text == "near":
            return Near(query, self._source("traditional"), self._window(), is_negated)
        if step.text == "labelled":
            name = scanner.take().content(literal=True) if scanner.peek().kind == "string" else None
            return Labelled(query, name, is_negated)
        if is_negated:
            hint = "Only within, containing, overlapping, near and labelled can be negated."
            raise scanner.error(f'"{step.text}" cannot be negated.', hint, step)
        if step.text == "having":
            return Having(query, self._conditions.of_match(set(kept_labels(query))))
        if step.text == "first":
            scanner.expect("in", 'Write "first in text" or "first in s".')
            return First(query, self._conditions.structure())
        if step.text == "expand":
            side = scanner.accept("left", "right")
            scanner.expect("to", 'Write "expand to s" or "expand left to 2 s".')
            return Expand(query, self._extent(), side != "right", side != "left")
        hint = 'Write "cut 100", "sample 100" or "sample 100 seed 7".'
        count = scanner.number(hint, 0)
        if step.text == "cut":
            return Cut(query, count) if count else query
        return Sample(query, count, scanner.number(hint, 0) if scanner.accept("seed") else 0)

    def _aligned(self, query: Query, opening: Opening) -> Aligned:
        scanner = self._scanner
        parser = _Parser(scanner, self._catalogue.translations[opening.language])
        other = parser._source(parser._strategy() or "traditional", may_constrain=True)
        is_limited = scanner.peek(1).kind == "number" or parser._is_structure_ahead(1)
        if opening.is_cqp and is_limited and scanner.accept("within"):
            other = parser._related(other, "within", is_negated=False)
        return Aligned(query, opening.language, other, opening.is_negated, opening.is_exact)

    def _is_structure_ahead(self, ahead: int) -> bool:
        """Whether a name is no label, as in ``within s`` and in ``within s :en``."""
        scanner = self._scanner
        is_label = scanner.peek(ahead + 1).text == ":" and not is_cqp_form_ahead(scanner, ahead + 1)
        return scanner.peek(ahead).kind == "name" and not is_label

    def _related(self, query: Query, relation: HitRelation, is_negated: bool) -> Query:
        scanner = self._scanner
        start = scanner.peek()
        is_limit = relation == "within" and not is_negated and isinstance(query, Search)
        is_number = start.kind == "number" and (scanner.peek(1).text != ":" or self._step_ahead(1))
        is_call = start.text in ("MU", "TAB") or (start.text, scanner.peek(1).text) == (
            "plain",
            "(",
        )
        is_structure = self._is_structure_ahead(0) and not is_call
        if is_number or is_structure or start.kind == "end":
            extent = self._extent()
        else:
            # Only the widest matches can hold most, and only all of them be held by most.
            strategy: Strategy = "longest" if relation == "within" else "traditional"
            other = self._source(strategy, holds_hits=relation != "containing")
            if not isinstance(other, Region):
                return Related(query, relation, other, is_negated)
            extent = Extent(other)
        if is_limit and isinstance(query, Search):
            return replace(query, within=(*query.within, extent))
        if extent.region is None or extent.count != 1:
            hint = 'A number belongs only in a "within" straight after the tokens.'
            raise scanner.error("A number has no meaning here.", hint, start)
        return Related(query, relation, extent.region, is_negated)

    def _extent(self) -> Extent:
        scanner, hint = self._scanner, 'Write "s", "2 s", or a number of tokens.'
        if scanner.peek().kind != "number":
            return Extent(Region(self._conditions.structure()))
        if scanner.peek(1).kind != "name" or self._step_ahead(1):
            return Extent(None, scanner.number(hint, 0))
        count = scanner.number(hint, 1)
        if scanner.peek().text not in self._catalogue.structures and scanner.accept(
            "words", "word"
        ):
            return Extent(None, count)
        return Extent(Region(self._conditions.structure()), count)

    def _window(self) -> Window:
        scanner, start = self._scanner, self._scanner.peek()
        if start.kind != "number":
            return Window(None, self._conditions.structure())
        offsets = scanner.number(_WINDOW_HINT), scanner.number(_WINDOW_HINT)
        if offsets[0] > offsets[1]:
            raise scanner.error("This window is backwards.", _WINDOW_HINT, start)
        has_structure = scanner.peek().kind == "name" and not self._step_ahead(0)
        return Window(offsets, self._conditions.structure() if has_structure else None)


def _can_be_empty(pattern: Pattern) -> bool:
    """A tag counts as something, so that ``<s> []* </s>`` is a query."""
    match pattern:
        case Series(parts):
            return all(map(_can_be_empty, parts))
        case Choice(parts):
            return any(map(_can_be_empty, parts))
        case Repeat(part, least, _):
            return least == 0 or _can_be_empty(part)
    return False
