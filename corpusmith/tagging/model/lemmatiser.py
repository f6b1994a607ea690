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
from typing import NamedTuple

import numpy as np

from corpusmith.tagging.model.feature_keys import (
    Array,
    Ragged,
    code_points,
    half_precision,
    key_array,
    make_table,
    mix_all,
    text_key,
)
from corpusmith.tagging.model.lemmatiser_kernels import (
    ANY_GROUP,
    AS_FORM,
    DIVIDER,
    GROUP,
    LONGEST_EDIT,
    LONGEST_WORD,
    OWN,
    SLOTS,
    Candidates,
    Requests,
    RuleArrays,
    best_results,
    learn_ranking,
    list_candidates,
)
from corpusmith.tagging.model.spellings import strings, text_keys

_EPOCHS = 6
_RATE = 0.08
_INITIAL_SQUARES = 0.3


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

    def rewrite(self, requests: Requests) -> Ragged:
        return best_results(self.weights, self._rule_arrays, self._known, requests)

    def _candidates(self, requests: Requests) -> Candidates:
        room = 48 * len(requests.properties)
        while True:
            found = list_candidates(self._rule_arrays, self._known, requests, room)
            if found.starts[-1] <= room:
                return found
            room = int(found.starts[-1])

    @cached_property
    def _known(self) -> Array:
        return make_table(self.known_keys, self.known_counts)

    @cached_property
    def _rule_arrays(self) -> RuleArrays:
        groups = key_array(rule.group for rule in self.rules)
        keys = mix_all(text_keys([rule.cut_back for rule in self.rules]), groups)
        fronts = key_array(text_key("front", rule.cut_front, rule.add_front) for rule in self.rules)
        backs = key_array(text_key("back", rule.cut_back, rule.add_back) for rule in self.rules)
        cut_backs = key_array(len(rule.cut_back) for rule in self.rules)
        edits = [(rule.cut_front, rule.add_front, rule.add_back) for rule in self.rules]
        return RuleArrays(
            make_table(*np.unique(keys, return_index=True)),
            np.column_stack([keys, fronts, backs]),
            key_array(rule.keeps_case for rule in self.rules),
            cut_backs,
            min(int(cut_backs.max()), LONGEST_EDIT),
            code_points([string for three in edits for string in three]),
        )


def train_rewriter(
    requests: Requests,
    targets: Sequence[str],
    groups: int,
    words: Sequence[str] = (),
    rarest: int = 1,
) -> Rewriter:
    """Learn from each word once, as unknown words are more like rare words than common ones.

    ``words`` are further strings that count as known forms. A rule needs ``rarest`` examples.
    """
    rules = {
        EditRule(group, keeps_case=keeps) for group in range(groups) for keeps in (False, True)
    }
    lowers, own_groups = strings(requests.lowers), requests.properties[:, GROUP].tolist()
    found_rules = Counter(map(_rule_for, strings(requests.written), lowers, own_groups, targets))
    rules.update(rule for rule, count in found_rules.items() if rule and count >= rarest)
    heads = [target.partition(DIVIDER)[0] for target in targets]
    weights = np.zeros(SLOTS, np.float32)
    rewriter = Rewriter(sorted(rules), weights, *_known_strings(heads, lowers, own_groups, words))
    requests.properties[:, OWN] = text_keys(heads)
    found, wanted = rewriter._candidates(requests), text_keys(targets)
    squares, random = np.full(SLOTS, _INITIAL_SQUARES, np.float32), np.random.default_rng(0)
    for _ in range(_EPOCHS):
        learn_ranking(weights, squares, found, wanted, random.permutation(len(targets)), _RATE)
    weights[:] = half_precision(weights)
    return rewriter


def _known_strings(
    heads: list[str], lowers: list[str], groups: list[int], words: Sequence[str]
) -> tuple[Array, Array]:
    """For each target, the number of forms that have it: in each group, and in any."""
    seen = set(zip(heads, lowers, groups, strict=True))
    counts = Counter((head, group) for head, _, group in seen)
    counts.update((head, ANY_GROUP) for head, _ in {entry[:2] for entry in seen})
    counts.update((word, AS_FORM) for word in set(words))
    entries = sorted(counts)
    spellings = text_keys([text for text, _ in entries])
    keys = mix_all(spellings, key_array(group for _, group in entries))
    return keys, key_array(counts[entry] for entry in entries)


def _rule_for(written: str, lower: str, group: int, target: str) -> EditRule | None:
    """The edits on either side of the longest stretch that the two share."""
    keeps_case = target != target.lower() and written != lower
    form = written if keeps_case else lower
    if len(form) > LONGEST_WORD:
        return None
    at, to, size = SequenceMatcher(None, form, target, autojunk=False).find_longest_match()
    edits = (form[at + size :], target[to + size :], form[:at], target[:to])
    fits = size and max(map(len, edits)) <= LONGEST_EDIT
    return EditRule(group, *edits, keeps_case) if fits else None
