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
    'upos="N"': lambda word, tag: tag == "N",
    'upos="N" & word!="b"': lambda word, tag: tag == "N" and word != "b",
    'upos="V" | word="r"': lambda word, tag: tag == "V" or word == "r",
}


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

    def candidates(self, within, has_constraint, is_longest):
        """For each first and last token, the targets that it may have."""
        found = {}
        for start in range(len(self.tokens)):
            self.start, self.limit = start, self.limit_of(start, within)
            ways = [way for way in self.step(self.pattern, (), {Way(start)}) if way.at > start]
            if has_constraint:
                ways = [way for way in ways if self.agree(way.x, way.y)]
            for first in {way.first for way in ways}:
                own = [way for way in ways if way.first == first]
                end = (max if is_longest else min)(way.at for way in own)
                targets = {way.target for way in own if way.at == end}
                found.setdefault((start, end - 1), set()).update(targets)
        return found

    def agree(self, x, y):
        return x is not None and y is not None and self.tokens[x][0] == self.tokens[y][0]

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


def matches(texts, pattern, within, has_constraint, strategy):
    """``texts`` are each text's first position and its visible sentences."""
    found = {}
    for offset, sentences in texts:
        own = TextMatcher(sentences, pattern).candidates(
            within, has_constraint, strategy == "longest"
        )
        for first, last in chosen(sorted(own), strategy):
            targets = {target + offset if target >= 0 else -1 for target in own[first, last]}
            found[first + offset, last + offset] = targets
    return found
