"""A slow and obvious matcher, written from the description of the language and not from the engine.

A pattern is a nested tuple. A text is a list of sentences, and a sentence a list of (word, tag).
"""

from dataclasses import dataclass


def written(pattern):
    match pattern:
        case ("token", test, marks):
            return marks + (f"[{test}]" if test else "[]")
        case ("tag", tag):
            return tag
        case ("ahead", test):
            return f"[: {test} :]"
        case ("series", parts):
            return "(" + " ".join(map(written, parts)) + ")"
        case ("choice", parts):
            return "(" + " | ".join(map(written, parts)) + ")"
        case ("repeat", part, least, most):
            return f"({written(part)}){{{least},{'' if most is None else most}}}"


def leaves(pattern, path=()):
    """Each token, tag and look-ahead with the way to it, in written order."""
    if pattern[0] in ("series", "choice"):
        for number, part in enumerate(pattern[1]):
            yield from leaves(part, (*path, number))
    elif pattern[0] == "repeat":
        yield from leaves(pattern[1], (*path, 0))
    else:
        yield path, pattern


TESTS = {
    "": lambda word, tag: True,
    'word="a"': lambda word, tag: word == "a",
    'word="b"': lambda word, tag: word == "b",
    'word="r"': lambda word, tag: word == "r",
    'word="[ab]"': lambda word, tag: word in "ab",
    'word!="a"': lambda word, tag: word != "a",
    'lc="b"': lambda word, tag: word == "b",
    'tag!="N"': lambda word, tag: tag != "N",
    'minus(word, "a")=""': lambda word, tag: word == "a",
    'upos="N"': lambda word, tag: tag == "N",
    'upos="N" & word!="b"': lambda word, tag: tag == "N" and word != "b",
    'upos="V" | word="r"': lambda word, tag: tag == "V" or word == "r",
}

CONSTRAINTS = {
    "x.word = y.word": lambda x, y: None not in (x, y) and x == y,
    "x.word != y.word": lambda x, y: None not in (x, y) and x != y,
    'x.word != "a|z"': lambda x, y: x not in (None, "a"),
    "!(x.word = y.word)": lambda x, y: None in (x, y) or x != y,
    "is_prefix(x.word, y.word)": lambda x, y: None not in (x, y) and y.startswith(x),
}
"""Of the words with the labels x and y; None if that token was skipped."""


@dataclass(frozen=True)
class Way:
    at: int
    first: tuple | None = None
    x: int | None = None
    y: int | None = None
    target: int = -1
    sentence_end: int | None = None


class TextMatcher:
    def __init__(self, sentences, pattern):
        self.tokens = [token for sentence in sentences for token in sentence]
        self.pattern = pattern
        self.ends, start = {}, 0
        for sentence in sentences:
            self.ends[start] = start + len(sentence)
            start += len(sentence)
        tags = [(path, leaf[1]) for path, leaf in leaves(pattern) if leaf[0] == "tag"]
        self.opening = {
            p for p, t in tags if t == "<s>" and any(q > p and u == "</s>" for q, u in tags)
        }
        self.closing = {
            p for p, t in tags if t == "</s>" and any(q < p and u == "<s>" for q, u in tags)
        }

    def candidates(self, within, constraint, is_longest):
        """For each first and last token, the targets that it may have."""
        found = {}
        for start in range(len(self.tokens)):
            self.start, self.limit = start, self.limit_of(start, within)
            ways = [way for way in self.step(self.pattern, (), {Way(start)}) if way.at > start]
            if constraint:
                ways = [way for way in ways if self.holds(constraint, way.x, way.y)]
            for first in {way.first for way in ways}:
                own = [way for way in ways if way.first == first]
                end = (max if is_longest else min)(way.at for way in own)
                targets = {way.target for way in own if way.at == end}
                found.setdefault((start, end - 1), set()).update(targets)
        return found

    def holds(self, constraint, x, y):
        words = (None if at is None else self.tokens[at][0] for at in (x, y))
        return CONSTRAINTS[constraint](*words)

    def limit_of(self, start, within):
        later = [end for end in self.ends.values() if end > start]
        return {
            "": len(self.tokens),
            "within s": later[0],
            "within 2 s": later[:2][-1],
            "within 3": min(start + 4, len(self.tokens)),
        }[within]

    def step(self, pattern, path, ways):
        match pattern:
            case ("series", parts):
                for number, part in enumerate(parts):
                    ways = self.step(part, (*path, number), ways)
                return ways
            case ("choice", parts):
                return {
                    w for n, part in enumerate(parts) for w in self.step(part, (*path, n), ways)
                }
            case ("repeat", part, least, most):
                for _ in range(least):
                    ways = self.step(part, (*path, 0), ways)
                reached = set(ways)
                for _ in range(1000 if most is None else most - least):
                    if not (ways := self.step(part, (*path, 0), ways) - reached):
                        break
                    reached |= ways
                return reached
        moved = (self.leaf(pattern, path, vars(way)) for way in ways)
        return {Way(**{**way, "first": way["first"] or (path,)}) for way in moved if way}

    def leaf(self, pattern, path, way):
        at, inside = way["at"], way["sentence_end"]
        if pattern[0] == "ahead":
            return at < len(self.tokens) and TESTS[pattern[1]](*self.tokens[at]) and way
        if pattern == ("tag", "<s>"):
            end = self.ends.get(at)
            return end and {**way, "sentence_end": end if path in self.opening else inside}
        if pattern == ("tag", "</s>"):
            if path not in self.closing:
                return at in self.ends.values() and way
            return (
                at in self.ends.values() and inside in (None, at) and {**way, "sentence_end": None}
            )
        _, test, marks = pattern
        if at >= min(self.limit, inside or self.limit) or not TESTS[test](*self.tokens[at]):
            return None
        noted = {
            name: at for mark, name in (("x:", "x"), ("y:", "y"), ("@", "target")) if mark in marks
        }
        return {**way, **noted, "at": at + 1}


def chosen(candidates, strategy):
    def holds(outer, inner):
        return outer != inner and outer[0] <= inner[0] and inner[1] <= outer[1]

    if strategy == "shortest":
        return [c for c in candidates if not any(holds(c, other) for other in candidates)]
    if strategy == "longest":
        return [c for c in candidates if not any(holds(other, c) for other in candidates)]
    if strategy == "standard":
        shortest = [c for c in candidates if c == min(o for o in candidates if o[0] == c[0])]
        return [c for c in shortest if c == min(o for o in shortest if o[1] == c[1])]
    return candidates


def tabular(texts, tests, gaps, within):
    """TAB: each token is the nearest that fits after its gap, whatever comes of that."""
    found = {}
    for offset, sentences in texts:
        text = TextMatcher(sentences, ("series", []))
        for start, token in enumerate(text.tokens):
            at = start if TESTS[tests[0]](*token) else None
            for test, (least, most) in zip(tests[1:], gaps, strict=True):
                later = [] if at is None else range(at + 1, text.limit_of(start, within))
                allowed = later[least : None if most is None else most + 1]
                at = next((n for n in allowed if TESTS[test](*text.tokens[n])), None)
            if at is not None:
                found.setdefault(offset + at, offset + start)
    return [(first, last) for last, first in found.items()]


def meeting(texts, first, second, low, high):
    """The positions that pass one test, with a token that passes another in their own text."""
    found = []
    for offset, sentences in texts:
        tokens = list(enumerate(token for sentence in sentences for token in sentence))
        others = [at for at, token in tokens if TESTS[second](*token)]
        for at, token in tokens:
            if TESTS[first](*token) and any(low <= other - at <= high for other in others):
                found.append(offset + at)
    return found


def matches(texts, pattern, within, constraint, strategy):
    """``texts`` are each text's first position and its visible sentences."""
    found = {}
    for offset, sentences in texts:
        own = TextMatcher(sentences, pattern).candidates(within, constraint, strategy == "longest")
        for first, last in chosen(sorted(own), strategy):
            targets = {target + offset if target >= 0 else -1 for target in own[first, last]}
            found[first + offset, last + offset] = targets
    return found
