"""CoNLL-U. A text that came from a treebank goes out as it came.

Any other has ``corpusmith::`` comments for what the format has no place for: the names of the token
attributes in MISC, and the structures.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, count, pairwise

from corpusmith.core.document import Document, Span
from corpusmith.core.written_tokens import WRITTEN
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.conllu_comments import (
    NEWDOC,
    NEWPAR,
    SENT_ID,
    TEXT,
    comment_lines,
    is_plain,
)
from corpusmith.corpora.conllu_tokens import misc_key
from corpusmith.corpora.key_values import (
    COMMENTS_VERSION,
    RANGES_VERSION,
    VERSION,
    encode_name,
    encode_pairs,
    encode_text,
)
from corpusmith.corpora.writers.conllu_rows import TokenLines
from corpusmith.corpora.writers.export_set import ExportSet, ExportText

_MADE_UP = re.compile(r"t([0-9]{1,12})-s[0-9]+")


def write_conllu(export_set: ExportSet) -> Iterator[str]:
    return ConlluWriter().write(export_set.entries)


class ConlluWriter:
    """Remembers the sentence ids that it has written, so that none stands twice in an export."""

    def __init__(self) -> None:
        self._texts = 0
        self._given: set[int] = set()
        """The hashes of ids that sentences came with. Made-up ones cannot repeat each other."""
        self._with_made_up: set[int] = set()

    def write(self, entries: Iterable[ExportText]) -> Iterator[str]:
        """One file."""
        for entry, following in pairwise(chain(entries, [None])):
            assert entry
            self._texts += 1
            yield _Text(entry.document, is_last=following is None).written(self)

    def unique_id(self, wanted: str, text: str, number: int) -> str:
        """A repeated id gets its text's id before it. Sentences are numbered from 1."""
        name = re.sub(r"\s+", "_", wanted.strip())
        if not name:
            name = f"t{self._texts}-s{number}"
            if not self._given or hash(name) not in self._given:
                self._with_made_up.add(self._texts)
                return name
        prefixed = re.sub(r"[\s/]+", "_", text or f"t{self._texts}") + f"-{name}"
        others = (f"{prefixed}-{repeat}" for repeat in count(2))
        name = next(filter(self._is_free, chain([name, prefixed], others)))
        self._given.add(hash(name))
        return name

    def _is_free(self, name: str) -> bool:
        made_up = _MADE_UP.fullmatch(name)
        is_taken = made_up and int(made_up[1]) in self._with_made_up
        return not is_taken and hash(name) not in self._given


class _Text:
    """One text, divided into the sentences that CoNLL-U needs."""

    def __init__(self, document: Document, is_last: bool) -> None:
        # The format allows no SpaceAfter=No before a newdoc.
        self._ends_glued = not is_last and len(document.words) - 1 in document.glued[-1:]
        self._document = (
            replace(document, glued=document.glued[:-1]) if self._ends_glued else document
        )
        self._bounds = list(document.sentences())
        self._tokens = TokenLines(self._document, self._bounds)
        self._sentences, self._others = _spans(document, self._bounds, self._tokens.ranges)

    def written(self, writer: ConlluWriter) -> str:
        name = self._document.fields.get("id", "")
        wanted = [self._attributes(start).get("id", "") for start, _ in self._bounds]
        ids = [writer.unique_id(each, name, number) for number, each in enumerate(wanted, 1)]
        tokens = self._tokens
        if tokens.in_misc == ["misc"]:
            tokens = TokenLines(self._document, self._bounds, declares_columns=False)
        if ids == wanted and self._needs_no_conventions(tokens):
            comments = list(self._comments(ids, as_treebank=True))
            if not any(rest for _, rest in comments):
                return self._joined((lines for lines, _ in comments), tokens)
        return self._joined(self._own_comments(ids), self._tokens)

    def _attributes(self, start: int) -> dict[str, str]:
        return self._sentences[start].attributes if start in self._sentences else {}

    def _joined(self, comments: Iterable[list[str]], tokens: TokenLines) -> str:
        lines: list[str] = []
        for own, (start, end) in zip(comments, self._bounds, strict=True):
            lines += [*own, *tokens.sentence(start, end), ""]
        return "\n".join(lines) + "\n"

    def _needs_no_conventions(self, tokens: TokenLines) -> bool:
        document = self._document
        paragraphs = document.spans.get("p", ())
        starts = [*(span.start for span in paragraphs), len(document.words)]
        return (
            not (tokens.in_misc or tokens.sets or self._ends_glued)
            and all(name == "p" for found in self._others.values() for name, _ in found)
            and all(name == plain_name(name) and is_plain(v) for name, v in document.fields.items())
            and all(
                span.start in self._sentences
                and span.start < span.end == end
                and all(name == "id" and is_plain(v) for name, v in span.attributes.items())
                for span, end in zip(paragraphs, starts[1:], strict=True)
            )
        )

    def _comments(
        self, ids: Sequence[str], as_treebank: bool
    ) -> Iterator[tuple[list[str], dict[str, str]]]:
        document = self._document
        fields = dict(document.fields)
        glued = set() if as_treebank else set(document.glued)
        if not as_treebank:
            fields = {encode_name(name): encode_text(value) for name, value in fields.items()}
        name = fields.pop("id", "")
        paragraphs = {
            span.start: span.attributes.get("id", "")
            for span in document.spans.get("p", ())
            if span.start - 1 not in glued
        }
        for sent_id, (start, end) in zip(ids, self._bounds, strict=True):
            given = {SENT_ID: sent_id, TEXT: document.text_between(start, end).strip()}
            if start == 0:
                given[NEWDOC] = name
            if start in paragraphs:
                given[NEWPAR] = paragraphs[start] if is_plain(paragraphs[start]) else ""
            yield comment_lines(self._attributes(start), given, fields)

    def _own_comments(self, ids: Sequence[str]) -> list[list[str]]:
        found, has_attributes = [], False
        for (lines, rest), (start, _) in zip(self._comments(ids, False), self._bounds, strict=True):
            attributes = self._attributes(start)
            has_attributes |= bool(attributes.keys() - rest.keys() - {"id"})
            if start not in self._sentences:
                lines.append("# corpusmith::unsegmented")
            elif pairs := ({"id": attributes["id"]} if "id" in attributes else {}) | rest:
                lines.append(f"# corpusmith::s = {encode_pairs(pairs)}")
            for name, span in self._others.get(start, ()):
                place = f"{encode_name(name)} {span.start - start} {span.end - span.start}"
                comment = f"# corpusmith::span = {place} {encode_pairs(span.attributes)}"
                lines.append(comment.rstrip())
            found.append(lines)
        found[0][1:1] = self._declarations(has_attributes)
        found[-1] += ["# corpusmith::glued"] * self._ends_glued
        return found

    def _declarations(self, has_attributes: bool) -> list[str]:
        """They name the lowest version whose reader would lose nothing."""
        tokens, names = self._tokens, self._document.columns
        version = RANGES_VERSION if tokens.ranges else VERSION
        has_usual_keys = any(misc_key(name, names) != name for name in tokens.in_misc)
        if has_attributes or has_usual_keys or tokens.has_empty_nodes_or_parts or self._ends_glued:
            version = COMMENTS_VERSION
        columns = (encode_name(name) + "|" * (name in tokens.sets) for name in names)
        return [
            f"# corpusmith::version = {version}",
            f"# corpusmith::columns = {' '.join(columns)}",
            *["# corpusmith::unit = written"] * tokens.has_divided_positions,
        ]


def _spans(
    document: Document, bounds: list[tuple[int, int]], ranges: dict[int, Span]
) -> tuple[dict[int, Span], dict[int, list[tuple[str, Span]]]]:
    """By a sentence's start: the span that it is, and the others that start in it, ranges aside."""
    starts = [start for start, _ in bounds]
    exact = set(bounds)
    sentences: dict[int, Span] = {}
    others: dict[int, list[tuple[str, Span]]] = defaultdict(list)
    for name, spans in document.spans.items():
        for span in spans:
            if name == "s" and (span.start, span.end) in exact and span.start not in sentences:
                sentences[span.start] = span
            elif name != WRITTEN or ranges.get(span.start) is not span:
                others[starts[bisect_right(starts, span.start) - 1]].append((name, span))
    return sentences, others
