"""Rewrites a word as its lemma, or as its parts, by edit rules that are learned and ranked.

Rules. The longest common substring of a form and its target is kept, and what differs before and
after it is the rule: "gemacht" to "machen" cuts "ge" from the front, cuts "t" from the back and
adds "en". A rule belongs to a group, which for lemmas is the word's tag.

Candidates. Every rule of the word's group that fits it gives a candidate, as does each proposal of
an analyser. Each group has a rule that changes nothing but the case, so a word always has a
candidate.

Ranking. A log-linear model scores a candidate by its edits, the letters beside them, the word's
label, the analyser's support, and whether the result is a known lemma or form. It is trained by
AdaGrad on the summed probability of the candidates that spell the target. Müller, Cotterell, Fraser
and Schütze (2015) rank the results of edit trees in a similar way.

The same method divides a written word into a treebank's words. There is then one group, and the
target is the parts with ``DIVIDER`` between them.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import msgspec
import numpy as np

from corpusmith.tagging.model.feature_keys import (
    Array,
    code_points,
    half_precision,
    key_array,
    make_table,
    mix_all,
    row_starts,
    text_key,
)
from corpusmith.tagging.model.features import shape, spelling_keys
from corpusmith.tagging.model.lemmatiser_kernels import (
    ANY_GROUP,
    AS_FORM,
    DIVIDER,
    LONGEST_EDIT,
    SLOTS,
    Candidates,
    RequestArrays,
    RuleArrays,
    best_origins,
    learn_ranking,
    list_candidates,
)

_EPOCHS = 6
_RATE = 0.08
_INITIAL_SQUARES = 0.3
_BATCH = 2000
_LONGEST_WORD = 100


class EditRule(NamedTuple):
    """What to cut from and add to each end of a form, lower-cased first unless ``keeps_case``.

    Models store the fields by position. Sorting puts the rules of one group and ending together.
    """

    group: int
    cut_back: str = ""
    add_back: str = ""
    cut_front: str = ""
    add_front: str = ""
    keeps_case: bool = False


class RewriteRequest(msgspec.Struct, frozen=True, gc=False):
    """A word to be lemmatised or divided. ``lemmatiser_input`` makes these."""

    form: str
    lower: str
    """The form in lower case."""
    group: int
    """Only the rules of this group are tried: for a lemma, it is the word's tag."""
    context: int
    """The key of anything else that bears on the choice."""
    proposals: dict[str, int]
    """An analyser's results, each with a number above zero for how well founded it is."""


@dataclass(frozen=True)
class Rewriter:
    """A trained lemmatiser or word splitter. Its field names are part of the model's file.

    ``weights`` has ``SLOTS`` hashed weights. ``known_keys`` are the hashes of a string with a
    group, ``ANY_GROUP`` or ``AS_FORM``, and ``known_counts`` says how many training forms led to
    each.
    """

    rules: list[EditRule]
    """Sorted. Each group has the two rules that change nothing, or only the case."""
    weights: Array
    known_keys: Array
    known_counts: Array

    def rewrite(self, requests: Sequence[RewriteRequest]) -> list[str]:
        results: list[str] = []
        for start in range(0, len(requests), _BATCH):
            batch = requests[start : start + _BATCH]
            origins = best_origins(self.weights, self._candidates(batch)).tolist()
            results += map(self._result, batch, origins)
        return results

    def may_change(self, word: str) -> bool:
        """A quick test that spares most words the ranking, where most words stay as they are."""
        beginnings, endings = self._edited
        return word.endswith(endings) or word.startswith(beginnings)

    @cached_property
    def _edited(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        edits = [rule for rule in self.rules if any(rule[1:5])]
        fronts = {rule.cut_front for rule in edits if not rule.cut_back}
        backs = {rule.cut_back for rule in edits if rule.cut_back}
        return tuple(fronts), tuple(backs)

    def _result(self, request: RewriteRequest, origin: int) -> str:
        if len(request.form) > _LONGEST_WORD or not request.form:
            return request.form
        if origin < 0:
            return list(request.proposals)[-1 - origin]
        _, cut_back, add_back, cut_front, add_front, keeps_case = self.rules[origin]
        form = request.form if keeps_case else request.lower
        return add_front + form[len(cut_front) : len(form) - len(cut_back)] + add_back

    def _candidates(
        self, requests: Sequence[RewriteRequest], own: Array | None = None
    ) -> Candidates:
        properties = np.zeros((len(requests), 4), np.int64)
        properties[:, 0] = [each.group for each in requests]
        properties[:, 1] = [each.context for each in requests]
        properties[:, 2] = [shape(each.form) for each in requests]
        properties[:, 3] = 0 if own is None else own
        forms = [form[:_LONGEST_WORD] for each in requests for form in (each.lower, each.form)]
        proposals = [each.proposals for each in requests]
        arrays = RequestArrays(
            code_points(forms),
            properties,
            code_points(list(chain.from_iterable(proposals))),
            row_starts(proposals),
            key_array(chain.from_iterable(map(dict.values, proposals))),
        )
        room = 48 * len(requests)
        while True:
            found = list_candidates(self._rule_arrays, self._known, arrays, room)
            if found.starts[-1] <= room:
                return found
            room = int(found.starts[-1])

    @cached_property
    def _known(self) -> Array:
        return make_table(self.known_keys, self.known_counts)

    @cached_property
    def _rule_arrays(self) -> RuleArrays:
        groups = key_array(rule.group for rule in self.rules)
        keys = mix_all(_keys([rule.cut_back for rule in self.rules]), groups)
        fronts = key_array(text_key("front", rule.cut_front, rule.add_front) for rule in self.rules)
        backs = key_array(text_key("back", rule.cut_back, rule.add_back) for rule in self.rules)
        strings = [(rule.cut_front, rule.add_front, rule.add_back) for rule in self.rules]
        return RuleArrays(
            make_table(*np.unique(keys, return_index=True)),
            np.column_stack([keys, fronts, backs]),
            key_array(rule.keeps_case for rule in self.rules),
            code_points([string for three in strings for string in three]),
        )


def train_rewriter(
    requests: Sequence[RewriteRequest],
    targets: Sequence[str],
    groups: int,
    words: Sequence[str] = (),
    rarest: int = 1,
) -> Rewriter:
    """Learn from each word once, as unknown words are more like rare words than common ones.

    ``words`` are further strings that count as known forms. A rule needs ``rarest`` examples.
    """
    pairs = list(zip(requests, targets, strict=True))
    rules = {
        EditRule(group, keeps_case=keeps) for group in range(groups) for keeps in (False, True)
    }
    found_rules = Counter(_rule_for(request, target) for request, target in pairs)
    rules.update(rule for rule, count in found_rules.items() if rule and count >= rarest)
    heads = [target.partition(DIVIDER)[0] for target in targets]
    weights = np.zeros(SLOTS, np.float32)
    rewriter = Rewriter(sorted(rules), weights, *_known_strings(requests, heads, words))
    found, wanted = rewriter._candidates(requests, _keys(heads)), _keys(targets)
    squares, random = np.full(SLOTS, _INITIAL_SQUARES, np.float32), np.random.default_rng(0)
    for _ in range(_EPOCHS):
        learn_ranking(weights, squares, found, wanted, random.permutation(len(pairs)), _RATE)
    weights[:] = half_precision(weights)
    return rewriter


def _keys(strings: Sequence[str]) -> Array:
    return spelling_keys(code_points(strings))


def _known_strings(
    requests: Sequence[RewriteRequest], heads: list[str], words: Sequence[str]
) -> tuple[Array, Array]:
    """For each target, the number of forms that have it: in each group, and in any."""
    seen = {(head, each.lower, each.group) for head, each in zip(heads, requests, strict=True)}
    counts = Counter((head, group) for head, _, group in seen)
    counts.update((head, ANY_GROUP) for head, _ in {entry[:2] for entry in seen})
    counts.update((word, AS_FORM) for word in set(words))
    entries = sorted(counts)
    keys = mix_all(_keys([text for text, _ in entries]), key_array(group for _, group in entries))
    return keys, key_array(counts[entry] for entry in entries)


def _rule_for(request: RewriteRequest, target: str) -> EditRule | None:
    """The edits on either side of the longest stretch that the two share."""
    keeps_case = target != target.lower() and request.form != request.lower
    form = request.form if keeps_case else request.lower
    if len(form) > _LONGEST_WORD:
        return None
    at, to, size = SequenceMatcher(None, form, target, autojunk=False).find_longest_match()
    edits = (form[at + size :], target[to + size :], form[:at], target[:to])
    fits = size and max(map(len, edits)) <= LONGEST_EDIT
    return EditRule(request.group, *edits, keeps_case) if fits else None
