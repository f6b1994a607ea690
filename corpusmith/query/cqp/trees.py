"""Parses tree queries, which are written in BlackLab's notation for relations.

    tree   = ["^" arrow] branch
    branch = (token | "_" | "(" branch ")") [edge {";" edge}]
    edge   = ["!"] arrow branch

A chain therefore groups to the right, and a ``;`` goes on from the last word that has an arrow.
"""

from msgspec.structs import replace

from corpusmith.query.cqp.catalogue import Catalogue
from corpusmith.query.cqp.conditions import ConditionParser
from corpusmith.query.cqp.patterns import PatternParser
from corpusmith.query.cqp.scanner import FALSE_ARROWS, Lexeme, Scanner
from corpusmith.query.cqp.strings import compile_string
from corpusmith.query.cqp.syntax import (
    ALWAYS,
    MATCH,
    MATCHEND,
    THIS,
    And,
    Arithmetic,
    Attribute,
    Branch,
    Comparison,
    Condition,
    Edge,
    Fits,
    Reference,
    Token,
    TreeSearch,
    Value,
)
from corpusmith.query.index.heads import DEPREL, HEAD, SENTENCE

MOST_NODES = 20
_HINT = 'Each end of an arrow is one word: [upos="VERB"] -nsubj-> _ ; -obj-> [lemma="book"].'
_OPENING, _CLOSING = ("(", "[", "[:"), (")", "]", ":]")


def has_trees(catalogue: Catalogue) -> bool:
    return {HEAD, DEPREL} <= set(catalogue.attributes) and SENTENCE in catalogue.structures


def is_tree_ahead(scanner: Scanner) -> bool:
    """Whether an arrow comes before the pattern at hand ends."""
    if scanner.peek().text == THIS and scanner.peek(1).text in ("-", *FALSE_ARROWS):
        return True
    depth = ahead = 0
    while depth >= 0 and (lexeme := scanner.peek(ahead)).kind != "end":
        if lexeme.kind == "arrow":
            return True
        ahead += 1
        is_word = lexeme.kind == "name" and lexeme.text != THIS and scanner.peek(ahead).text != ":"
        is_step = is_word and scanner.peek(ahead).kind != "arrow"
        if not depth and (is_step or lexeme.text == "::"):
            return False
        depth += (lexeme.text in _OPENING) - (lexeme.text in _CLOSING)
    return False


class TreeParser(PatternParser):
    """Reads one tree. The labels in a forbidden branch are known only inside it."""

    def __init__(self, scanner: Scanner, catalogue: Catalogue) -> None:
        super().__init__(scanner, catalogue)
        self._nodes = 0

    def tree(self, may_constrain: bool) -> TreeSearch:
        scanner = self._scanner
        if not has_trees(self._catalogue):
            raise scanner.error(
                "A query with arrows needs dependencies, and this corpus has none.",
                'Add a CoNLL-U treebank, or train with "corpusmith tagger train --parse" and '
                "build again. Sentences and the attributes head and deprel are needed.",
            )
        top = self._root() if scanner.accept("^") else self._branch(ALWAYS)
        if self.can_start() or scanner.peek().text in (THIS, "|", "?", "*", "+", "{"):
            raise scanner.unexpected("an arrow", _HINT)
        if not may_constrain:
            return TreeSearch(top)
        constraint: Condition = ALWAYS
        if scanner.accept("::", "&"):
            constraint = ConditionParser(scanner, self._catalogue).of_match(self.labels)
        if scanner.peek(1).kind == "number" and scanner.accept("within"):
            constraint = And((constraint, self._longest()))
        return TreeSearch(top, constraint)

    def _longest(self) -> Condition:
        """The number after ``within``: a hit ends at most so many tokens after its start."""
        scanner, hint = self._scanner, 'A tree lies in one sentence. Write "within 5" for tokens.'
        tokens = scanner.number(hint, 0)
        if self._catalogue.find_structure(scanner.peek().name):
            raise scanner.error("A number of structures has no meaning here.", hint)
        scanner.accept("words", "word")
        length = Arithmetic("distance", Reference(MATCH), Reference(MATCHEND))
        return Comparison(length, "<=", tokens)

    def _root(self) -> Branch:
        arrow = self._scanner.require("arrow", "an arrow", "The root is written ^--> _.")
        if arrow.text.endswith(">>"):
            hint = "For a word anywhere below the root, write ^--> _ -->> _."
            raise self._scanner.error("Only the root itself can follow ^.", hint, arrow)
        return self._branch(And((self._fits(HEAD, "0"), self._relation(arrow))))

    def _branch(self, relation: Condition) -> Branch:
        scanner = self._scanner
        with scanner.nested():
            if scanner.accept("("):
                branch = self._branch(relation)
                scanner.expect(")", f'Each "(" needs its ")". {_HINT}')
            else:
                branch = Branch(self._word(), relation)
            edges: list[Edge] = []
            while self._is_edge_ahead(has_edge=bool(edges)):
                scanner.accept(";")
                edges.append(self._edge())
        return replace(branch, edges=(*branch.edges, *edges))

    def _is_edge_ahead(self, has_edge: bool) -> bool:
        peek = self._scanner.peek
        ahead = int(has_edge and peek().text == ";")
        return peek(ahead + (peek(ahead).text == "!")).kind == "arrow"

    def _edge(self) -> Edge:
        is_forbidden, known = bool(self._scanner.accept("!")), set(self.labels)
        arrow = self._scanner.take()
        below = self._branch(self._relation(arrow))
        if is_forbidden:
            self.labels = known
        return Edge(below, arrow.text.endswith(">>"), is_forbidden)

    def _word(self) -> Token:
        scanner, start, known = self._scanner, self._scanner.peek(), set(self.labels)
        self._nodes += 1
        if self._nodes > MOST_NODES:
            raise scanner.error(f"A tree has at most {MOST_NODES} words.", "Leave some out.")
        labels = self._own_labels()
        for label in labels:
            if label in known or not label.replace("-", "_").replace("_", "a").isalnum():
                cause = f'"{label}" cannot be the label of this word.'
                raise scanner.error(cause, "Give each word a name of its own, such as b.", start)
        if scanner.accept(THIS):
            token = Token(ALWAYS, (), (scanner.previous.start, scanner.previous.end))
        else:
            token = self.token()
        self.labels.update(labels)
        return replace(token, labels=labels)

    def _relation(self, arrow: Lexeme) -> Condition:
        written = arrow.text[1:].rstrip(">")[:-1]
        try:
            return self._fits(DEPREL, written) if written else ALWAYS
        except ValueError as error:
            cause = f"This relation is not a valid regular expression: {error}."
            hint = "Write -obj->, -obj|iobj->, -obl.*-> with subtypes, or --> for any."
            raise self._scanner.error(cause, hint, arrow) from None

    def _fits(self, attribute: str, text: str) -> Fits:
        pattern = compile_string(text, "", False, self._catalogue.folding)
        return Fits(Value(Reference(), Attribute(attribute)), pattern, text=text)
