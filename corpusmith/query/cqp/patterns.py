"""Parses token patterns: sequences, alternatives, repeats, tags and labels."""

from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.conditions import ConditionParser
from corpusmith.query.cqp.scanner import Scanner
from corpusmith.query.cqp.syntax import (
    ALWAYS,
    MATCH,
    MATCHEND,
    TARGET,
    THIS,
    Attribute,
    Choice,
    Condition,
    Lookahead,
    Pattern,
    Reference,
    Region,
    Repeat,
    Series,
    Tag,
    Token,
    Value,
)

MOST_TOKENS = 1000
"""Token patterns in a query, once its counted repeats are written out."""
TOKEN_HINT = 'A token is written "word", [lemma="go"] or [] for any token.'

_QUANTIFIERS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_REPEAT_HINT = "A repeat is written {2}, {1,3}, {2,} or {,3}."


class PatternParser:
    """Reads one pattern, and remembers the labels that it sets."""

    def __init__(self, scanner: Scanner, catalogue: Catalogue) -> None:
        self._scanner = scanner
        self._catalogue = catalogue
        self._conditions = ConditionParser(scanner, catalogue)
        self.labels: set[str] = set()

    def pattern(self) -> Pattern:
        with self._scanner.nested():
            start = self._scanner.peek()
            parts = [self._series()]
            while self._scanner.accept("|"):
                parts.append(self._series())
        pattern = parts[0] if len(parts) == 1 else Choice(tuple(parts))
        if _written_out(pattern) > MOST_TOKENS:
            cause = f"With its repeats written out, this has over {MOST_TOKENS:,} token patterns."
            hint = 'For a long gap, write []* and a limit such as "within s" or "within 2000".'
            raise self._scanner.error(cause, hint, start)
        return pattern

    def token(self) -> Token:
        scanner, labels = self._scanner, self._own_labels()
        start = scanner.peek()
        condition: Condition
        if start.kind == "string":
            condition = self._conditions.string(Value(Reference(), Attribute("word")))
        elif scanner.accept("["):
            condition = self._bracketed("]")
        else:
            raise scanner.unexpected("a token", TOKEN_HINT)
        self.labels.update(labels)
        return Token(condition, labels, (start.start, scanner.previous.end))

    def region(self) -> Region:
        """What stands between a tag's angle brackets."""
        scanner = self._scanner
        name = scanner.peek().name
        attribute = None if name in self._catalogue.structures else self._catalogue.find(name)
        if attribute and attribute.structure:
            scanner.take()
            if scanner.peek().text in (">", "/>"):
                return Region(attribute.structure)
            return Region(attribute.structure, self._conditions.of_span_attribute(attribute))
        structure = self._conditions.structure()
        if scanner.peek().kind == "name" or scanner.peek().text in ("(", "!"):
            return Region(structure, self._conditions.of_span(structure))
        return Region(structure)

    def can_start(self, ahead: int = 0) -> bool:
        lexeme = self._scanner.peek(ahead)
        if lexeme.kind in ("name", "number"):
            return self._scanner.peek(ahead + 1).text == ":"
        return lexeme.kind == "string" or lexeme.text in ("[", "[:", "(", "<", "</", "@")

    def _series(self) -> Pattern:
        parts = [self._repeated()]
        while self.can_start():
            parts.append(self._repeated())
        return parts[0] if len(parts) == 1 else Series(tuple(parts))

    def _repeated(self) -> Pattern:
        part, scanner = self._atom(), self._scanner
        if sign := scanner.accept(*_QUANTIFIERS):
            return Repeat(part, *_QUANTIFIERS[sign])
        opening = scanner.peek()
        if not scanner.accept("{"):
            return part
        least = 0 if scanner.peek().text == "," else scanner.number(_REPEAT_HINT, 0)
        most: int | None = least
        if scanner.accept(","):
            most = None if scanner.peek().text == "}" else scanner.number(_REPEAT_HINT, 0)
        scanner.expect("}", _REPEAT_HINT)
        if most is not None and most < least:
            hint = f"The smaller number comes first: {{{most},{least}}}."
            raise scanner.error("This repeat's range is backwards.", hint, opening)
        return Repeat(part, least, most) if most != 0 else Series(())

    def _atom(self) -> Pattern:
        scanner = self._scanner
        if scanner.accept("("):
            group = self.pattern()
            scanner.expect(")", 'Each "(" needs its ")".')
            return group
        if scanner.accept("[:"):
            return Lookahead(self._bracketed(":]"))
        if opening := scanner.accept("<", "</"):
            region = self.region()
            if opening == "<" and scanner.accept("/>"):
                anything = Repeat(Token(ALWAYS), 0, None)
                return Series((Tag(region, False), anything, Tag(Region(region.structure), True)))
            scanner.expect(">", 'A tag is written <s>, </s> or <text genre="news">.')
            return Tag(region, opening == "</")
        return self.token()

    def _bracketed(self, closing: str) -> Condition:
        if self._scanner.accept(closing):
            return ALWAYS
        condition = self._conditions.of_token(self.labels)
        hint = f'Close the bracket with "{closing}", or join another condition with & or |.'
        self._scanner.expect(closing, hint)
        return condition

    def _own_labels(self) -> tuple[str, ...]:
        scanner, labels = self._scanner, []
        while True:
            if scanner.accept("@"):
                labels.append(TARGET)
            elif scanner.peek().kind in ("name", "number") and scanner.peek(1).text == ":":
                if scanner.peek().name in (THIS, MATCH, MATCHEND):
                    raise scanner.error("This name is taken.", "Choose another label, such as a.")
                labels.append(scanner.take().name)
                scanner.take()
            else:
                return tuple(labels)


def _written_out(pattern: Pattern) -> int:
    match pattern:
        case Series(parts) | Choice(parts):
            return max(1, sum(map(_written_out, parts)))
        case Repeat(part, least, most):
            return _written_out(part) * (max(least, 1) if most is None else most)
    return 1
