"""The relations of a word sketch, from dependencies: one pass over the headword's sentences."""

from collections.abc import Iterator

import numpy as np

from corpusmith.core.document import MISSING
from corpusmith.query.cqp.syntax import Attribute
from corpusmith.query.cqp.trees import has_trees
from corpusmith.query.index.heads import DEPREL, SENTENCE
from corpusmith.query.limits import Budget
from corpusmith.query.matching.tree_search import sentence_tokens
from corpusmith.query.positions import Ints, between, run_starts
from corpusmith.query.statistics.dependencies import WINDOW, Dependencies, Links
from corpusmith.query.statistics.relation_counts import Headword, RelationCounts
from corpusmith.query.statistics.relation_names import relation_place
from corpusmith.query.statistics.row_counts import Batch, count
from corpusmith.query.visible.segment import Scope

_WIDEST_WINDOW = 16 * WINDOW


def parsed_tokens(headword: Headword) -> int:
    """How many of its tokens have a relation, be it that of the root. It takes a sentence."""
    context, total = headword.focus.context, 0
    if has_trees(context.catalogue):
        for scope, part in zip(context.scopes, headword.tokens.parts, strict=True):
            column = scope.visible.lookup(Attribute(DEPREL)).column
            is_parsed = scope.visible.spans(SENTENCE).regions.covers(part.firsts)
            is_parsed &= ~np.isin(column.ids_at(part.firsts), column.lexicon.equal(MISSING))
            total += int(is_parsed.sum())
    return total


def dependency_relations(headword: Headword, budget: Budget) -> list[RelationCounts]:
    """In the order of ``relation_names``; the forms of one relation by falling count."""
    dependencies = Dependencies(headword.focus.context, budget)
    counter = count(_batches(headword, dependencies), 2, budget)
    (kinds, codes), found = counter.columns, []
    is_known, starts = headword.are_known(codes), run_starts(kinds).tolist()
    for rows in map(slice, starts, [*starts[1:], None]):
        number, is_inverse = divmod(int(kinds[rows.start]), 2)
        relation, own = dependencies.relations[number], headword.condition
        ends = ("", own, "head") if is_inverse else (own, "", "dependent")
        counts = RelationCounts(
            2 * relation_place(relation.deprel) + is_inverse,
            relation.name(bool(is_inverse)),
            headword.focus.narrow(dependencies.query(relation, *ends)),
            int(counter.counts[rows].sum()),
            headword.lemmas,
            codes[rows][is_known[rows]],
            counter.counts[rows][is_known[rows]],
        )
        found.append(counts)
    return sorted(found, key=lambda counts: (counts.place, -counts.count, counts.name))


def _batches(headword: Headword, dependencies: Dependencies) -> Iterator[Batch]:
    """Rows of a relation and a collocate. The relation is doubled, plus 1 for its inverse."""
    focus, vocabulary = headword.focus, headword.lemmas.vocabulary
    for scope, part, regions in zip(
        focus.context.scopes, headword.tokens.parts, focus.regions, strict=True
    ):
        # The rarer the word, the wider the windows, so that each has about as much to read.
        width = min(WINDOW * max(scope.size // (50 * len(part) + 1), 1), _WIDEST_WINDOW)
        for window in scope.windows(width) if len(part) else ():
            tokens = between(part.firsts, *window)
            for is_inverse, links in enumerate(_links(scope, tokens, window, dependencies)):
                if focus.found is not None:
                    links = links.only(regions.reach(links.lasts) > links.firsts)
                others = links.heads if is_inverse else links.dependents
                kinds = 2 * links.relations + is_inverse
                yield Batch(scope, others, [kinds, vocabulary.codes(scope, others)])


def _links(
    scope: Scope, tokens: Ints, window: tuple[int, int], dependencies: Dependencies
) -> tuple[Links, Links]:
    """Those that have one of some tokens as their head, and as their dependent."""
    sentences = sentence_tokens(scope, tokens)
    is_headword = np.zeros(window[1] - window[0], bool)
    is_headword[tokens - window[0]] = True
    heads = sentences + scope.visible.segment.head_distances.take(sentences)
    dependents = sentences.compress(is_headword.take(heads - window[0], mode="clip"))
    adpositions = dependencies.adpositions(scope, sentences)
    return (
        dependencies.links(scope, dependents, adpositions),
        dependencies.links(scope, tokens, adpositions),
    )
