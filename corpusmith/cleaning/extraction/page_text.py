"""Joins a page's article, posts and comments into its text, and accounts for every other block."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from corpusmith.cleaning.extraction import discussions
from corpusmith.cleaning.extraction.blocks import Block, Element, blocks_of
from corpusmith.cleaning.extraction.boilerplate import find_boilerplate, strip_non_text
from corpusmith.cleaning.extraction.bylines import post_dates
from corpusmith.cleaning.extraction.main_text import LINK_SHARE, is_headline, main_blocks
from corpusmith.cleaning.extraction.post_text import clear_template_kinds, removed_from_posts
from corpusmith.cleaning.extraction.posts import Post, find_posts
from corpusmith.core.document import Drop, Paragraph, Region
from corpusmith.core.reasons import COMMENT, LINKS, OUTSIDE_MAIN_TEXT


@dataclass(frozen=True)
class PageText:
    """Every block of a page is in one of the two."""

    paragraphs: list[Paragraph]
    removed: list[Drop]


def page_text(
    tree: Element, fields: Mapping[str, str], keeps_comments: bool, keeps_repeats: bool
) -> PageText:
    """The page's text and what was removed from it. The tree is changed."""
    is_forum = discussions.says_it_is_a_forum(tree, fields.get("url", ""))
    title = fields.get("title", "")
    stripped = strip_non_text(tree)
    blocks = blocks_of(tree)
    boilerplate = find_boilerplate(tree, blocks)
    reasons = dict(boilerplate.reasons)
    posts = find_posts(blocks) if is_forum or keeps_comments else _weighty_posts(blocks, reasons)
    posts, kind = discussions.classify(posts, blocks, reasons, title, is_forum)
    if keeps_comments and not kind:
        posts, kind = discussions.find_comments(blocks, reasons, title)
    # Read first, since the search for an article takes the posts out of the tree.
    not_own = removed_from_posts(posts, blocks)
    for post in posts:
        clear_template_kinds(post, blocks)
    regions = dict(_post_regions(posts, blocks, not_own, kind, tree.get("lang", "")))
    if kind == "post":
        opening = _opening(posts[0], blocks, reasons, title, is_forum)
    else:
        reasons |= {blocks[number]: COMMENT for post in posts for number in post.frame_blocks}
        frames = [element for post in posts for element in post.frame]
        boilerplate = replace(boilerplate, elements=[*boilerplate.elements, *frames])
        opening = main_blocks(boilerplate, blocks, title, reasons, keeps_repeats)
    if kind == "post" or keeps_comments or not opening:
        reasons |= not_own
    else:
        regions = {}
    if regions and any(block.prose for block in opening):
        about = {name: fields[name] for name in ("author", "date") if name in fields}
        first = Region("div", 0, {"type": "post" if kind == "post" else "article", **about})
        regions = dict.fromkeys(opening, first) | regions
    kept = dict.fromkeys([*opening, *regions])
    paragraphs = [
        replace(paragraph, within=(regions[block],)) if block in regions else paragraph
        for block in kept
        for paragraph in block.paragraphs()
    ]
    dropped = [
        Drop(_reason(block, reasons), "", block.text) for block in blocks if block not in kept
    ]
    return PageText(paragraphs, dropped + stripped)


def _weighty_posts(blocks: Sequence[Block], boilerplate: Container[Block]) -> list[Post]:
    """Posts that may be the page's text. A few comments are removed by name, at less cost."""
    text = [block for block in blocks if block.prose and block not in boilerplate]
    least = discussions.least_weight_of_posts(text)
    return [] if least is None else find_posts(blocks, least)


def _post_regions(
    posts: Sequence[Post],
    blocks: Sequence[Block],
    removed: Container[Block],
    kind: str,
    language: str,
) -> Iterator[tuple[Block, Region]]:
    dates = post_dates([post.byline for post in posts], language)
    are_entries = discussions.are_entries(posts, blocks)
    # A label stands in every post, where an author would.
    is_label = len(posts) > 2 and len({post.byline.author for post in posts}) == 1
    for number, (post, date) in enumerate(zip(posts, dates, strict=True), 1):
        is_sure = post.byline.is_author_marked or not (are_entries or is_label)
        about = {"type": kind, "author": post.byline.author if is_sure else "", "date": date}
        region = Region("div", number, {name: value for name, value in about.items() if value})
        if are_entries and (title := discussions.entry_title(post, blocks)):
            yield title, region
        yield from ((blocks[n], region) for n in post.body_blocks if blocks[n] not in removed)


def _opening(
    first: Post, blocks: Sequence[Block], boilerplate: Container[Block], title: str, is_forum: bool
) -> list[Block]:
    """A thread's headline, and an opening post that is marked up unlike the replies."""
    heads = [block for block in blocks[: first.body_blocks.start] if block.kind == "head"]
    headlines = [block for block in heads if is_headline(block, title)]
    headlines = headlines or [b for b in heads if b.element.tag == "h1" and b.linked < LINK_SHARE]
    start = blocks.index(headlines[-1]) + 1 if headlines else 0
    between = [b for b in blocks[start : first.frame_blocks.start] if b not in boilerplate]
    prose = [number for number, block in enumerate(between) if block.prose]
    text = between[prose[0] : prose[-1] + 1] if prose and (headlines or is_forum) else []
    return headlines[-1:] + [block for block in text if block.linked < LINK_SHARE]


def _reason(block: Block, reasons: Mapping[Block, str]) -> str:
    return reasons.get(block) or (LINKS if block.linked > 0.5 else OUTSIDE_MAIN_TEXT)
