"""Finds the posts of a thread, a comment section or a blog's archive by their repeated structure.

A template prints every post alike. So elements that share a class, an id but for its number, or a
place under such an element form a series. A member's *frame* is the largest part of the page
that holds no other member. A series is one of posts if most frames have a byline. Of the series
that hold nearly all the posts' own words, the innermost gives their *bodies*.

Blocks are numbered in the page's order, so an element's blocks are a range of numbers.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate, islice, takewhile

from corpusmith.cleaning.extraction.blocks import Block, Element
from corpusmith.cleaning.extraction.bylines import Byline, may_hold_date, read_byline
from corpusmith.cleaning.extraction.element_names import is_hidden, is_signature, names_of
from corpusmith.cleaning.extraction.plain_text import ends_sentence

_HOLDERS = frozenset({"div", "article", "section", "li", "td", "dd", "blockquote", "table", "p"})
_MARGINS = frozenset({"nav", "aside", "footer"})
_NUMBER = re.compile(r"\d+")
_POST = re.compile(r"(?<![a-z])(?:post|message|msg|comment|reply|answer|h?entry)(?!s\b)")
_MOST_SERIES = 14
_NEAR = 14
"""The most blocks between a post's date and its text."""
_SAMPLE = 5
_LEAST_WORDS = 60
"""In characters, for all the posts together."""
_INNER_SHARE = 0.72
_MOST_HEADER_ROWS = 3


@dataclass(frozen=True)
class Post:
    """One post's place on the page."""

    body: Element
    frame: Sequence[Element]
    """Siblings in order. The last holds the body, and those before it are rows of its header."""
    body_blocks: range
    frame_blocks: range
    byline: Byline

    @property
    def is_named(self) -> bool:
        """The markup calls it a post, a message, a comment or the like."""
        around = takewhile(lambda outer: outer not in self.frame, self.body.iterancestors())
        elements = [self.body] if self.body in self.frame else [self.body, *around, self.frame[-1]]
        return any(_POST.search(names_of(element)) for element in elements)


def find_posts(
    blocks: Sequence[Block], least_weight: float = 0, named: re.Pattern[str] | None = None
) -> list[Post]:
    """The posts of the weightiest series with that many letters and, if given, such a name."""
    layout = _Layout(blocks)
    series = [each for each in layout.series() if not named or named.search(names_of(each[-1]))]
    weighty = takewhile(lambda members: layout.weight(members) >= least_weight, series)
    tried = islice(filter(_may_be_bodies, weighty), _MOST_SERIES)
    best = next(filter(layout.are_posts, tried), None)
    if best is None:
        return []
    least = _INNER_SHARE * layout.weight(best)
    fewest = _INNER_SHARE * sum(map(_is_signed, layout.posts(best)))
    rivals = takewhile(lambda members: layout.weight(members) >= least, series)
    inner = [members for members in rivals if len(members) >= fewest and _may_be_bodies(members)]
    # Of two series with the same blocks, the later lies deeper.
    inner.reverse()
    inner.sort(key=layout.size)
    best = next(filter(layout.are_posts, islice(inner, _MOST_SERIES)), best)
    posts = list(layout.posts(layout.completed(best, series)))
    # A box in the margin may be styled like the posts, but stands far from them.
    siblings = Counter(post.frame[-1].getparent() for post in posts)
    return [post for post in posts if _is_signed(post) or siblings[post.frame[-1].getparent()] > 1]


class _Layout:
    """Each element's blocks, and how much of their text is somebody's own words."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self._blocks = blocks
        self._starts: dict[Element, int] = {}
        """Parents come before their children, and siblings in order."""
        self._ends: dict[Element, int] = {}
        for number, block in enumerate(blocks):
            for element in reversed(_unseen_ancestry(block.element, self._starts)):
                self._starts[element] = number
        for number in reversed(range(len(blocks))):
            for element in _unseen_ancestry(blocks[number].element, self._ends):
                self._ends[element] = number + 1
        counts = Counter(block.text for block in blocks)
        named = (
            element for element in self._starts if element.tag == "div" or element.tag == "aside"
        )
        signatures = {inner for element in filter(is_signature, named) for inner in element.iter()}
        weights = (
            0 if block.element in signatures else _weight(block) / counts[block.text] ** 2
            for block in blocks
        )
        self._totals = list(accumulate(weights, initial=0.0))

    def weight(self, members: Sequence[Element]) -> float:
        totals = self._totals
        return sum(totals[self._ends[member]] - totals[self._starts[member]] for member in members)

    def series(self) -> list[tuple[Element, ...]]:
        """Elements that are marked alike and do not overlap, the weightiest series first."""
        by_mark: defaultdict[str, list[Element]] = defaultdict(list)
        first_marks: dict[Element, str] = {}
        margins: set[Element] = set()
        for element in self._starts:
            tag, parent = element.tag, element.getparent()
            if tag in _MARGINS or parent in margins:
                margins.add(element)
                continue
            marks = _marks(tag, element.get("class"), element.get("id"), element.get("itemprop"))
            marks = marks or (_place(element, tag, first_marks.get(parent, "")),)
            first_marks[element] = marks[0]
            if tag in _HOLDERS:
                for mark in marks:
                    by_mark[mark].append(element)
        distinct = dict.fromkeys(self._apart(same) for same in by_mark.values() if len(same) > 1)
        weights = {members: self.weight(members) for members in distinct if len(members) > 1}
        weighty = (members for members, weight in weights.items() if weight >= _LEAST_WORDS)
        return sorted(weighty, key=weights.__getitem__, reverse=True)

    def size(self, members: Sequence[Element]) -> int:
        return sum(self._ends[member] - self._starts[member] for member in members)

    def completed(
        self, members: tuple[Element, ...], series: Sequence[tuple[Element, ...]]
    ) -> tuple[Element, ...]:
        """The series that has the same bodies and, before them, the opening post; else this one.

        Replies may have a mark, such as microdata, that the opening post lacks.
        """
        spans = list(map(self._span, members))
        for other in reversed(series):
            is_longer = len(other) == len(members) + 1
            if is_longer and list(map(self._span, other[1:])) == spans:
                byline = next(self.posts(other)).byline
                return other if byline.is_author_marked and byline.datelines else members
        return members

    def are_posts(self, members: Sequence[Element]) -> bool:
        """Whether most have a byline, printed by the same template in a frame of the same kind."""
        # The opening post often has a template of its own.
        skipped = len(members) > 2
        if not any(map(self._may_be_signed, members[skipped:4])):
            return False
        size = min(len(members) - skipped, _SAMPLE)
        needed = max(2, 0.65 * size)
        templates: Counter[tuple[object, ...]] = Counter()
        for seen, post in enumerate(islice(self.posts(members, skipped), size), 1):
            templates.update(_template(post) if _is_signed(post) else ())
            alike = max(templates.values(), default=0)
            if alike >= needed or alike + size - seen < needed:
                break
        return alike >= needed

    def posts(self, members: Sequence[Element], start: int = 0) -> Iterator[Post]:
        holds: Counter[Element] = Counter()
        for member in members:
            # Above an element that holds two members, the count no longer matters.
            for element in (member, *member.iterancestors()):
                holds[element] += 1
                if holds[element] > 2:
                    break
        tops = [_last_with_one(member, holds) for member in members]
        gaps = [len(self._rows_before(top, holds)) for top in tops[:4]]
        # More rows between posts than before the first are the footers of those before.
        rows = min(gaps[0] or _MOST_HEADER_ROWS, max(gaps[1:]))
        has_footers = rows < min(gaps[1:])
        for body, top in zip(members[start:], tops[start:], strict=True):
            frame = [top]
            byline = read_byline(frame, body)
            if not byline.is_author_marked and not byline.datelines:
                inside = read_byline(frame, None)
                if inside.is_author_marked or not rows:
                    byline = inside
                else:
                    frame = [*reversed(self._rows_before(top, holds)[:rows]), top]
                    byline = read_byline(frame, body)
            elif not byline.is_author_marked and (above := self._rows_before(top, holds)[:rows]):
                # A date beside the text may be the day of joining, under a row with the byline.
                header = read_byline(above[:1], None)
                if header.is_author_marked and header.datelines:
                    frame, byline = [above[0], top], header
            if has_footers and not byline.datelines and (footer := top.getnext()) is not None:
                byline = replace(byline, datelines=read_byline([footer], None).datelines)
            frame_blocks = range(self._starts[frame[0]], self._ends[top])
            yield Post(body, frame, self._span(body), frame_blocks, byline)

    def _span(self, element: Element) -> range:
        return range(self._starts[element], self._ends[element])

    def _may_be_signed(self, member: Element) -> bool:
        """A quick test that spares most series the search for bylines: a name or a date is near."""
        start, end = self._starts[member], self._ends[member]
        if all(block.linked > 0.5 for block in self._blocks[start:end]):
            return False
        if any(_POST.search(names_of(e)) for e in (member, *islice(member.iterancestors(), 2))):
            return True
        near = [*self._blocks[max(start - _NEAR, 0) : start + 3], *self._blocks[end - 2 : end + 3]]
        return any(may_hold_date(block) for block in near)

    def _rows_before(self, top: Element, holds: Counter[Element]) -> list[Element]:
        """The siblings without running text just before a post, the nearest first."""
        rows: list[Element] = []
        for row in islice(top.itersiblings(preceding=True), 2 * _MOST_HEADER_ROWS):
            if holds[row] or len(rows) == _MOST_HEADER_ROWS:
                break
            if row in self._starts:
                if self.weight([row]) > 2 * _LEAST_WORDS:
                    break
                rows.append(row)
        return rows

    def _apart(self, same: Sequence[Element]) -> tuple[Element, ...]:
        members, end = [], 0
        for element in same:
            if self._starts[element] >= end and not is_hidden(element):
                members.append(element)
                end = self._ends[element]
        return tuple(members)


def _is_signed(post: Post) -> bool:
    """It has an author and a date; or one of them, and the markup calls it a post."""
    byline = post.byline
    has_header = post.frame_blocks.start < post.body_blocks.start and bool(byline.author)
    return (byline.is_author_marked or has_header) + bool(byline.datelines) + post.is_named >= 2


def _template(post: Post) -> set[tuple[object, ...]]:
    """The ways from the body to the author and to the date, alike in posts of one template."""
    above = [post.body, *post.body.iterancestors()]
    ways: set[tuple[object, ...]] = set()
    for element in post.byline.elements:
        path = [element, *element.iterancestors()]
        fork = next(outer for outer in path if outer in above)
        down = tuple(inner.tag for inner in path[: path.index(fork)] if inner.tag in _HOLDERS)
        # Classes such as "odd" and "moderator" vary, so siblings need not share one.
        first_class = _NUMBER.sub("", " ".join(fork.get("class", "").split()[:1]))
        kinds = (first_class, fork.getparent())
        ways.update((fork.tag, kind, above.index(fork), down) for kind in kinds)
    return ways


def _unseen_ancestry(element: Element, seen: dict[Element, int]) -> list[Element]:
    path = []
    while element is not None and element not in seen:
        path.append(element)
        element = element.getparent()
    return path


def _weight(block: Block) -> float:
    """Short lines count for little: most are ranks, dates and buttons."""
    if block.linked > 0.5 or block.kind == "head":
        return 0
    size = len(block.text)
    return size if size > 80 or (ends_sentence(block.text) and block.text[-1] != ":") else size / 6


@lru_cache(8192)
def _marks(tag: str, classes: str | None, name: str | None, role: str | None) -> tuple[str, ...]:
    marks = [f"{tag}.{word}" for word in _NUMBER.sub("0", classes or "").split()[:6]]
    if len(marks) > 1:
        marks.append(" ".join(marks))
    if name and (stem := _NUMBER.sub("0", name)) != name:
        marks.append(f"{tag}#{stem}")
    return (*dict.fromkeys(marks), f"{tag}@{role}") if role else tuple(dict.fromkeys(marks))


def _place(element: Element, tag: str, parent_mark: str) -> str:
    """The mark of an element without names. A cell is known by its column and its first span."""
    if tag != "td":
        return f"{parent_mark}>{tag}"
    span = element.find("span[@class]")
    inner = "" if span is None else span.get("class")
    return f"{parent_mark}>td {element.getparent().index(element)} {inner}"


def _may_be_bodies(members: Sequence[Element]) -> bool:
    """Plain paragraphs are parts of a text, however many posts have but one."""
    first = members[0]
    return first.tag != "p" or (bool(first.get("class")) and first.getnext() is not members[1])


def _last_with_one(member: Element, holds: Counter[Element]) -> Element:
    while holds[parent := member.getparent()] == 1:
        member = parent
    return member
