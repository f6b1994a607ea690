"""A slow and obvious matcher of tree queries, and random treebanks and queries to try it on."""

import re
from dataclasses import dataclass, field
from itertools import permutations

from corpusmith.core.document import Document, Span

WORDS = ("a", "b", "c")
DEPRELS = ("obj", "obl", "obl:tmod", "nmod", "case", "punct")
FEATS = ("_", "Case=Dat", "Case=Gen|Number=Sing", "Number=Sing")


@dataclass(frozen=True)
class Word:
    word: str
    head: int | None
    """A place in the sentence."""
    deprel: str
    feats: str = "_"


@dataclass
class Node:
    label: str
    word: str = ""
    like: str = ""
    """The label of a word that it must be spelled like."""
    deprel: str = ""
    is_any_depth: bool = False
    is_forbidden: bool = False
    below: list["Node"] = field(default_factory=list)

    def __str__(self):
        tests = [f'word="{self.word}"'] * bool(self.word)
        tests += [f"word={self.like}.word"] * bool(self.like)
        edges = (
            f"{'!' * node.is_forbidden}-{node.deprel}->{'>' * node.is_any_depth} ({node})"
            for node in self.below
        )
        token = f"[{' & '.join(tests)}]" if tests else "_"
        return f"{self.label}:{token} {' ; '.join(edges)}"

    def required(self):
        below = (node for node in self.below if not node.is_forbidden)
        return [self, *(each for node in below for each in node.required())]


def assignments(top, sentence, given=None, above=None):
    """Each way of giving distinct words to the nodes, by trying them all."""
    nodes = top.required()
    for places in permutations(range(len(sentence)), len(nodes)):
        at = {**(given or {}), **{n.label: p for n, p in zip(nodes, places, strict=True)}}
        if (above is None or _hangs(top, sentence, at, above)) and all(
            _holds(node, sentence, at) for node in nodes
        ):
            yield at


def _holds(node, sentence, at):
    place = at[node.label]
    word = sentence[place].word
    if node.word not in ("", word) or (node.like and sentence[at[node.like]].word != word):
        return False
    return all(
        not any(assignments(each, sentence, at, place))
        if each.is_forbidden
        else _hangs(each, sentence, at, place)
        for each in node.below
    )


def _hangs(node, sentence, at, above):
    word = sentence[at[node.label]]
    head = word.head
    while node.is_any_depth and head not in (above, None):
        head = sentence[head].head
    return head == above and bool(re.fullmatch(node.deprel or ".*", word.deprel))


def random_sentence(random, rare=""):
    """Any tree, projective or not."""
    order = list(range(random.randint(1, 6)))
    random.shuffle(order)
    heads = {place: random.choice(order[:n]) if n else None for n, place in enumerate(order)}
    return [
        Word(
            rare if rare and not place else random.choice(WORDS),
            heads[place],
            "root" if heads[place] is None else random.choice(DEPRELS),
            random.choice(FEATS),
        )
        for place in sorted(order)
    ]


def random_query(random):
    labels = iter("pqrstuvw")

    def node(size, known):
        word = random.choice(("", "", "", "", *WORDS, "rare"))
        own = Node(
            next(labels), word, random.choice(known) if known and random.random() < 0.15 else ""
        )
        while size > 1:
            share = random.randint(1, size - 1)
            size -= share
            below = node(share, [*known, own.label])
            below.deprel = random.choice(("", "", "", "obj|nmod", "obl.*", "case"))
            below.is_any_depth, below.is_forbidden = random.random() < 0.3, random.random() < 0.25
            own.below.append(below)
        return own

    return node(random.randint(2, 4), [])


def document(key, sentences, **fields):
    words = [word for sentence in sentences for word in sentence]
    columns = {
        "word": [word.word for word in words],
        "lemma": [word.word for word in words],
        "upos": ["NOUN"] * len(words),
        "feats": [word.feats for word in words],
        "head": ["0" if word.head is None else str(word.head + 1) for word in words],
        "deprel": [word.deprel for word in words],
    }
    spans, start = [], 0
    for sentence in sentences:
        spans.append(Span(start, start := start + len(sentence)))
    return Document({"id": key, **fields}, [], columns, (), {"s": spans})
