"""Decides what a page's posts are: its own text, or readers' comments on an article.

The evidence is what the page says of itself, what the markup calls the posts, and how much running
text stands above and around them. Posts that are neither, such as teasers, are ignored.
"""

import re
from collections.abc import Container, Sequence
from typing import Any, Literal

from lxml import etree

from corpusmith.cleaning.extraction.blocks import Block, Element
from corpusmith.cleaning.extraction.element_names import names_of
from corpusmith.cleaning.extraction.main_text import is_headline, longest_run
from corpusmith.cleaning.extraction.posts import Post, find_posts

PostType = Literal["post", "comments", ""]

_COMMENT = re.compile(r"(?<![a-z])(?:[ck]omm?ent(?!ary)|disqus|yorum)")
_ARTICLE = re.compile(r"entry-content|post-body|article-?(?:body|content|text)|post-content")
_FORUM_ADDRESS = re.compile(
    r"(?<![a-z])(?:[a-z]*forums?|foro|threads?|showthread|viewtopic|discussions?|questions)[/.?]"
    r"|[/?;]topic[/=]\d|//(?:boards|community)\.|/t/[^/]+/\d|/comments/\w"
)
_FORUM_TYPE = re.compile(r"DiscussionForumPosting|QAPage")
_FORUM_ENGINE = re.compile(
    r"phpbb|vbulletin|xenforo|discourse|flarum|mybb|nodebb|punbb|fluxbb|discuz|ipsapp|bbpress", re.I
)
_ENGINE_NAMES: Any = etree.XPath(
    "/html/@id | /html/body/@id | /html/body/@class | /html/head/meta[@name='generator']/@content"
)
_ITEM_TYPES: Any = etree.XPath("/descendant::*/@itemtype", smart_strings=False)
_REPLY_OR_TIME = re.compile(r"^\w{2,3}:|\d:\d\d")
_SHORTEST_LEAD = 150
_SHORTEST_ARTICLE = 400
_LONG_ARTICLE = 1000
_ARTICLE_SHARE = 0.8
_POSTS_SHARE = 0.25


def says_it_is_a_forum(tree: Element, url: str) -> bool:
    """By its address, its engine or its schema.org type. The tree must still have its scripts."""
    if _FORUM_ADDRESS.search(url.lower()) or any(map(_FORUM_ENGINE.search, _ENGINE_NAMES(tree))):
        return True
    scripts = (s.text or "" for s in tree.iter("script") if s.get("type") == "application/ld+json")
    return any(map(_FORUM_TYPE.search, [*scripts, *_ITEM_TYPES(tree)]))


def least_weight_of_posts(text: Sequence[Block]) -> float | None:
    """How many letters posts need to be the text of this page; None if it is plainly an article."""
    total = sum(block.prose for block in text)
    is_article = longest_run(text)[1] >= max(_ARTICLE_SHARE * total, _LONG_ARTICLE)
    return None if is_article else _POSTS_SHARE * total


def classify(
    posts: list[Post],
    blocks: Sequence[Block],
    boilerplate: Container[Block],
    title: str,
    is_forum: bool,
) -> tuple[list[Post], PostType]:
    """The posts that count, and their type."""
    if posts and not is_forum and _begins_with_article(posts, blocks, title):
        posts = posts[1:]
    comments = [] if is_forum else [post for post in posts if _is_called_a_comment(post)]
    are_comments = len(comments) >= max(len(posts) - 1, 2)
    posts = comments if are_comments else posts
    if len(posts) < 2:
        return [], ""
    kind = _type_of(posts, blocks, boilerplate, is_forum, are_comments)
    return (posts if kind else []), kind


def find_comments(
    blocks: Sequence[Block], boilerplate: Container[Block], title: str
) -> tuple[list[Post], PostType]:
    """Comments by their name, where an article and its teasers make a weightier series."""
    posts, kind = classify(find_posts(blocks, named=_COMMENT), blocks, boilerplate, title, False)
    return (posts, kind) if kind == "comments" else ([], "")


def entry_title(post: Post, blocks: Sequence[Block]) -> Block | None:
    """A blog entry's heading, as against a reply's subject or its author's name."""
    author = post.byline.author if post.byline.is_author_marked else ""
    end = min(post.body_blocks.start + 2, post.body_blocks.stop)
    for block in blocks[post.frame_blocks.start : end]:
        is_byline = (author and author in block.text) or _REPLY_OR_TIME.search(block.text)
        if block.kind == "head" and block.linked > 0.5 and " " in block.text and not is_byline:
            return block
    return None


def are_entries(posts: Sequence[Post], blocks: Sequence[Block]) -> bool:
    """Whether most have a title of their own, as a blog's entries and teasers do."""
    titles = {title.text for post in posts if (title := entry_title(post, blocks))}
    return len(titles) > max(len(posts) / 2, 1)


def _type_of(
    posts: Sequence[Post],
    blocks: Sequence[Block],
    boilerplate: Container[Block],
    is_forum: bool,
    are_comments: bool,
) -> PostType:
    framed = {blocks[number] for post in posts for number in post.frame_blocks}
    above = blocks[: posts[0].frame_blocks.start]
    lead = sum(block.prose for block in above if block not in boilerplate)
    rest = sum(block.prose for block in blocks if block not in framed and block not in boilerplate)
    own = sum(blocks[number].prose for post in posts for number in post.body_blocks)
    signed = sum(post.byline.is_author_marked and bool(post.byline.datelines) for post in posts)
    are_signed, are_titled = signed >= 0.8 * len(posts), are_entries(posts, blocks)
    if is_forum and not are_titled:
        return "post" if are_signed or own + lead >= rest - lead else ""
    if are_comments:
        if any(blocks[number].element.tag == "h1" for number in posts[0].frame_blocks):
            return ""
        return "comments" if lead >= _SHORTEST_LEAD or any(map(_is_in_article, above)) else "post"
    if len(posts) < 3 and not all(post.is_named for post in posts):
        return ""
    if lead < (_SHORTEST_LEAD if are_titled else _SHORTEST_ARTICLE) and own >= 2 * rest:
        return "post"
    if are_titled:
        return "post" if own > max(5 * rest, _SHORTEST_ARTICLE * len(posts)) else ""
    # Announcements have one word, such as "Register", where comments have their authors.
    are_readers = are_signed and len({post.byline.author for post in posts}) > 1
    return "comments" if are_readers and lead >= _SHORTEST_ARTICLE else ""


def _begins_with_article(posts: Sequence[Post], blocks: Sequence[Block], title: str) -> bool:
    """Whether the first is the page's article, and the others only resemble it."""
    first = (blocks[number] for number in posts[0].frame_blocks)
    if not any(block.element.tag == "h1" and is_headline(block, title) for block in first):
        return False
    others = posts[1:3]
    return len(others) < 2 or any(_is_called_a_comment(p) or entry_title(p, blocks) for p in others)


def _is_called_a_comment(post: Post) -> bool:
    """By its own names, or by those of the list that it is in."""
    around = [post.body, *post.body.iterancestors()]
    near = around[: around.index(post.frame[-1]) + 3]
    return any(_COMMENT.search(names_of(element)) for element in near if element.tag != "body")


def _is_in_article(block: Block) -> bool:
    """An article may be one line under a picture, if the markup says that it is one."""
    around = (block.element, block.element.getparent())
    return any(element is not None and _ARTICLE.search(names_of(element)) for element in around)
