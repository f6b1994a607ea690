"""Rewrites a word as its lemma, or as its parts, by edit rules that are learned and ranked."""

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
    Requests,
    RuleArrays,
    best_origins,
    learn_ranking,
    list_candidates,
)

_EPOCHS = 6
_RATE = 0.08
_DAMPING = 0.3
_BATCH = 2000
_LONGEST_WORD = 100


class Rule(NamedTuple):
    group: int
    cut_back: str = ""
    add_back: str = ""
    cut_front: str = ""
    add_front: str = ""
    keeps_case: bool = False


class Request(msgspec.Struct, frozen=True, gc=False):
    form: str
    small: str
    """The form in small letters."""
    group: int
    """Only the rules of this group are tried: for a lemma, it is the word's tag."""
    context: int
    """The key of anything else that bears on the choice."""
    proposals: dict[str, int]
    """An analyser's results, each with a number above zero for how well founded it is."""


@dataclass(frozen=True)
class Rewriter:
    rules: list[Rule]
    """Sorted. Each group has the two rules that change nothing, or only the case."""
    weights: Array
    known_keys: Array
    known_counts: Array

    def rewrite(self, requests: Sequence[Request]) -> list[str]:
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

    def _result(self, request: Request, origin: int) -> str:
        if len(request.form) > _LONGEST_WORD or not request.form:
            return request.form
        if origin < 0:
            return list(request.proposals)[-1 - origin]
        _, cut_back, add_back, cut_front, add_front, keeps_case = self.rules[origin]
        form = request.form if keeps_case else request.small
        return add_front + form[len(cut_front) : len(form) - len(cut_back)] + add_back

    def _candidates(self, requests: Sequence[Request], own: Array | None = None) -> Candidates:
        facts = np.zeros((len(requests), 4), np.int64)
        facts[:, 0] = [each.group for each in requests]
        facts[:, 1] = [each.context for each in requests]
        facts[:, 2] = [shape(each.form) for each in requests]
        facts[:, 3] = 0 if own is None else own
        forms = [form[:_LONGEST_WORD] for each in requests for form in (each.small, each.form)]
        proposals = [each.proposals for each in requests]
        arrays = Requests(
            code_points(forms),
            facts,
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
    requests: Sequence[Request],
    targets: Sequence[str],
    groups: int,
    words: Sequence[str] = (),
    rarest: int = 1,
) -> Rewriter:
    """Learn from each word once, as unknown words are more like rare words than common ones.

    ``words`` are further strings that count as known forms. A rule needs ``rarest`` examples.
    """
    pairs = list(zip(requests, targets, strict=True))
    rules = {Rule(group, keeps_case=keeps) for group in range(groups) for keeps in (False, True)}
    found_rules = Counter(_rule_for(request, target) for request, target in pairs)
    rules.update(rule for rule, count in found_rules.items() if rule and count >= rarest)
    heads = [target.partition(DIVIDER)[0] for target in targets]
    weights = np.zeros(SLOTS, np.float32)
    rewriter = Rewriter(sorted(rules), weights, *_known_strings(requests, heads, words))
    found, wanted = rewriter._candidates(requests, _keys(heads)), _keys(targets)
    squares, random = np.full(SLOTS, _DAMPING, np.float32), np.random.default_rng(0)
    for _ in range(_EPOCHS):
        learn_ranking(weights, squares, found, wanted, random.permutation(len(pairs)), _RATE)
    weights[:] = half_precision(weights)
    return rewriter


def _keys(strings: Sequence[str]) -> Array:
    return spelling_keys(code_points(strings))


def _known_strings(
    requests: Sequence[Request], heads: list[str], words: Sequence[str]
) -> tuple[Array, Array]:
    """For each target, the number of forms that have it: in each group, and in any."""
    seen = {(head, each.small, each.group) for head, each in zip(heads, requests, strict=True)}
    counts = Counter((head, group) for head, _, group in seen)
    counts.update((head, ANY_GROUP) for head, _ in {entry[:2] for entry in seen})
    counts.update((word, AS_FORM) for word in set(words))
    entries = sorted(counts)
    keys = mix_all(_keys([text for text, _ in entries]), key_array(group for _, group in entries))
    return keys, key_array(counts[entry] for entry in entries)


def _rule_for(request: Request, target: str) -> Rule | None:
    """The edits on either side of the longest stretch that the two share."""
    keeps_case = target != target.lower() and request.form != request.small
    form = request.form if keeps_case else request.small
    if len(form) > _LONGEST_WORD:
        return None
    at, to, size = SequenceMatcher(None, form, target, autojunk=False).find_longest_match()
    edits = (form[at + size :], target[to + size :], form[:at], target[:to])
    fits = size and max(map(len, edits)) <= LONGEST_EDIT
    return Rule(request.group, *edits, keeps_case) if fits else None
