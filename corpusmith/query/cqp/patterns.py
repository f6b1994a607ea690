"""Parses token patterns: sequences, alternatives, repeats, tags and labels."""

from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.conditions import ConditionParser
from corpusmith.query.cqp.scanner import Lexeme, Scanner
from corpusmith.query.cqp.syntax import (
    ALWAYS,
    KEYWORD,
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
    labels_in,
)

MOST_TOKENS = 1000
"""Token patterns in a query, once its counted repeats are written out."""
TOKEN_HINT = 'A token is written "word", [lemma="go"] or [] for any token.'

_QUANTIFIERS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_MARKERS = {0: (TARGET,), 1: (KEYWORD,)}
_REPEAT_HINT = "A repeat is written {2}, {1,3}, {2,} or {,3}."


def quoting_hint(word: Lexeme) -> str:
    return f'If it is a word to find, put it in quotes: "{word.text[:30]}".'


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
            hint = f"{quoting_hint(start)} {TOKEN_HINT}" if start.kind == "name" else TOKEN_HINT
            raise scanner.unexpected("a token", hint)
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
        return lexeme.kind == "string" or lexeme.text in ("[", "[:", "(", "<", "</", "@", "/")

    def table(self) -> Pattern:
        """The tokens of a TAB query, and the gaps between them."""
        scanner = self._scanner
        parts: list[Pattern] = [self._column()]
        while scanner.peek().text in (*_QUANTIFIERS, "{") or self.can_start():
            parts += [Repeat(Token(ALWAYS), *self._count() or (0, 0)), self._column()]
        return Series(tuple(parts))

    def _column(self) -> Token:
        start, token = self._scanner.peek(), self.token()
        if token.labels or labels_in(token):
            hint = 'Leave out TAB and write the gaps as tokens: "a" []{0,3} @"b".'
            raise self._scanner.error("A TAB query has no labels or targets.", hint, start)
        return token

    def _series(self) -> Pattern:
        parts = [self._repeated()]
        while self.can_start():
            parts.append(self._repeated())
        return parts[0] if len(parts) == 1 else Series(tuple(parts))

    def _repeated(self) -> Pattern:
        part = self._atom()
        if (count := self._count()) is None:
            return part
        return Repeat(part, *count) if count[1] != 0 else Series(())

    def _count(self) -> tuple[int, int | None] | None:
        """The least and most of a repeat, if one comes next."""
        scanner = self._scanner
        if sign := scanner.accept(*_QUANTIFIERS):
            return _QUANTIFIERS[sign]
        opening = scanner.peek()
        if not scanner.accept("{"):
            return None
        least = 0 if scanner.peek().text == "," else scanner.number(_REPEAT_HINT, 0)
        most: int | None = least
        if scanner.accept(","):
            most = None if scanner.peek().text == "}" else scanner.number(_REPEAT_HINT, 0)
        scanner.expect("}", _REPEAT_HINT)
        if most is not None and most < least:
            hint = f"The smaller number comes first: {{{most},{least}}}."
            raise scanner.error("This repeat's range is backwards.", hint, opening)
        return least, most

    def _atom(self) -> Pattern:
        scanner = self._scanner
        if scanner.accept("("):
            group = self.pattern()
            scanner.expect(")", 'Each "(" needs its ")".')
            return group
        if scanner.accept("[:"):
            return Lookahead(self._bracketed(":]"))
        if scanner.peek().text == "/" and scanner.peek(1).text == "region":
            return self._region_macro()
        if scanner.peek().text == scanner.peek(1).text == "<":
            return self._region_element()
        if opening := scanner.accept("<", "</"):
            region = self.region()
            if opening == "<" and scanner.accept("/>"):
                return _whole(region)
            scanner.expect(">", 'A tag is written <s>, </s> or <text genre="news">.')
            return Tag(region, opening == "</")
        return self.token()

    def _region_macro(self) -> Pattern:
        scanner, hint = (
            self._scanner,
            "Write /region[s], or /region[s, a] to label its first token.",
        )
        for text in ("/", "region", "["):
            scanner.expect(text, hint)
        region, first = self.region(), []
        if scanner.accept(","):
            first.append(Token(ALWAYS, (self._label(),)))
            self.labels.update(first[0].labels)
        scanner.expect("]", hint)
        return _whole(region, *first)

    def _region_element(self) -> Pattern:
        scanner, hint = self._scanner, "A whole structure is written <<s>> or <s/>."
        for text in "<<":
            scanner.expect(text, hint)
        region = self.region()
        for text in ">>":
            scanner.expect(text, hint)
        return _whole(region)

    def _bracketed(self, closing: str) -> Condition:
        if self._scanner.accept(closing):
            return ALWAYS
        condition = self._conditions.of_token(self.labels)
        hint = f'Close the bracket with "{closing}", or join another condition with & or |.'
        self._scanner.expect(closing, hint)
        return condition

    def _own_labels(self) -> tuple[str, ...]:
        scanner = self._scanner
        labels: tuple[str, ...] = ()
        while True:
            if scanner.accept("@"):
                labels += self._marker()
            elif scanner.peek().kind in ("name", "number") and scanner.peek(1).text == ":":
                labels += (self._label(),)
                scanner.take()
            else:
                return labels

    def _marker(self) -> tuple[str, ...]:
        """What follows ``@``. Of the numbered markers, only 0 and 1 mark anything."""
        scanner, number = self._scanner, 0
        # In @1:[] ... & 1.word="a", the number is a label as Sketch Engine writes them.
        is_label = scanner.peek(1).text == ":" and scanner.lies_ahead(scanner.peek().text, ".")
        if scanner.peek().kind == "number" and not is_label:
            if len(scanner.peek().text) > 1:
                raise scanner.error("There is no such marker.", "The markers are @0 to @9.")
            number = int(scanner.take().text)
        scanner.accept(":")
        return _MARKERS.get(number, ())

    def _label(self) -> str:
        scanner = self._scanner
        if scanner.peek().kind not in ("name", "number"):
            raise scanner.unexpected("a label", "A label is a name, such as a.")
        if scanner.peek().name in (THIS, MATCH, MATCHEND):
            raise scanner.error("This name is taken.", "Choose another label, such as a.")
        return scanner.take().name


def _whole(region: Region, *first: Token) -> Pattern:
    """A span from its first token to its last."""
    rest = Repeat(Token(ALWAYS), 0, None)
    return Series((Tag(region, False), *first, rest, Tag(Region(region.structure), True)))


def _written_out(pattern: Pattern) -> int:
    match pattern:
        case Series(parts) | Choice(parts):
            return max(1, sum(map(_written_out, parts)))
        case Repeat(part, least, most):
            return _written_out(part) * (max(least, 1) if most is None else most)
    return 1
