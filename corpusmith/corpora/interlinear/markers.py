"""The fields of a Toolbox or Shoebox text, and which of their markers are interlinear.

A project's settings are in other files, so all is inferred from the text. A *bundle* is a run of
fields in which no marker repeats: one screen line of words, with its morphs and glosses.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from corpusmith.corpora.interlinear import tier_evidence as evidence
from corpusmith.corpora.interlinear.columns import by_count, cells, in_columns
from corpusmith.corpora.interlinear.tiers import Role, Tier, given_role
from corpusmith.text.standard_format import Field

_SAID = (Role.SPEECH, Role.WORDS)
_BELOW = (Role.MORPHS, Role.GLOSS, Role.POS)
_SAMPLE = 4000
_MOST_MARKERS = 60


@dataclass(frozen=True)
class Layout:
    """The markers with a structural job. Any may be empty."""

    text: str
    sentence: str
    words: str
    morphs: str
    parents: Mapping[str, str]
    """For each interlinear marker below ``words``, the one that it is aligned with."""
    translations: frozenset[str]


def find_layout(fields: Sequence[Field], given: Mapping[str, str]) -> Layout:
    tiers: dict[str, Tier] = {}
    for marker, value in fields:
        tiers.setdefault(marker, Tier(marker)).add(value)
    roles = {name: given_role(name, given) or evidence.named_role(t) for name, t in tiers.items()}
    bundles = _bundles([field for field in fields if field[1]][:_SAMPLE])
    used = list(dict.fromkeys(marker for bundle in bundles for marker in bundle))[:_MOST_MARKERS]
    heads = [name for name in used if roles[name] in (None, *_SAID, Role.MORPHS)]
    heads = [name for name in heads if not evidence.is_numbering(tiers[name])]
    most = max((len(tiers[name].values) for name in heads if roles[name] in _SAID), default=0)
    # A field of a text's header stands above the first glosses too, but is rare.
    heads.sort(key=lambda name: 2 * len(tiers[name].values) <= most)
    heads.sort(key=lambda name: given_role(name, given) not in _SAID)
    words, below = "", []
    for head in heads:
        others = [name for name in used if name != head and _may_align(name, roles[name], given)]
        below = [name for name in others if _is_aligned(bundles, head, name, roles[name])]
        if below and _leads(bundles, head, below, heads):
            words = head
            break
    below = below if words else []
    morphs = next((name for name in below if roles[name] is Role.MORPHS), "") or next(
        (name for name in below if not roles[name] and _is_finer(bundles, words, name)), ""
    )
    parents = {name: _parent(bundles, name, words, morphs) for name in below}
    said = words or next((name for name in heads if roles[name] in _SAID), next(iter(heads), ""))
    text, sentence = _record_markers(tiers, roles, said, parents)
    translations = frozenset(name for name in tiers if roles[name] is Role.TRANSLATION)
    return Layout(text, sentence, said, morphs, parents, translations)


def _may_align(name: str, role: Role | None, given: Mapping[str, str]) -> bool:
    return role in (None, Role.OTHER, Role.WORDS, Role.IGNORE, *_BELOW) or (
        name == "id" and not given_role(name, given)
    )


def _bundles(fields: Sequence[Field]) -> list[dict[str, str]]:
    bundles: list[dict[str, str]] = [{}]
    for marker, value in fields:
        if marker in bundles[-1]:
            bundles.append({})
        bundles[-1][marker] = value
    return bundles


def _pairs(bundles: Sequence[Mapping[str, str]], upper: str, lower: str) -> list[tuple[str, str]]:
    """The two markers' values in the bundles that have them in this order."""
    both = [bundle for bundle in bundles if upper in bundle and lower in bundle]
    ordered = [bundle for bundle in both if list(bundle).index(upper) < list(bundle).index(lower)]
    return [(each[upper], each[lower]) for each in ordered if 2 * len(ordered) > len(both)]


def _is_aligned(
    bundles: Sequence[Mapping[str, str]], upper: str, lower: str, role: Role | None
) -> bool:
    pairs = _pairs(bundles, upper, lower)
    if role in _BELOW:
        return bool(pairs)
    pairs = [pair for pair in pairs if len(cells(pair[0])) > 1]
    fitting = [pair for pair in pairs if _fits(*pair)]
    is_padded = any("  " in above + below or "\t" in below for above, below in fitting)
    is_many = len(fitting) >= max(5, 0.9 * len(pairs))
    return is_many or (is_padded and len(fitting) >= 0.6 * len(pairs))


def _fits(upper: str, lower: str) -> bool:
    above, below = cells(upper), cells(lower)
    is_even = len(above) in (len(below), by_count(below)[-1] + 1)
    return is_even or (len(below) > len(above) and in_columns(upper, lower) is not None)


def _leads(
    bundles: Sequence[Mapping[str, str]], head: str, below: Sequence[str], heads: Sequence[str]
) -> bool:
    """A plain line above the interlinear ones may have as many words, but is not padded."""
    if any("  " in bundle.get(head, "") for bundle in bundles):
        return True
    later = [name for name in heads[heads.index(head) + 1 :] if not _is_finer(bundles, head, name)]
    padded = (name for name in later if any("  " in each.get(name, "") for each in bundles))
    return not any(evidence.named_role(Tier(name)) in _SAID for name in padded)


def _is_finer(bundles: Sequence[Mapping[str, str]], upper: str, lower: str) -> bool:
    pairs = _pairs(bundles, upper, lower)
    is_marked = any(set(below) & {"-", "="} for _, below in pairs)
    is_alike = sum(evidence.likeness([b], [a]) for a, b in pairs) > 0.3 * len(pairs)
    more = sum(len(re.findall(r"[^\s=-]+", b)) - len(re.findall(r"[^\s=-]+", a)) for a, b in pairs)
    return is_marked and is_alike and more > 0


def _parent(bundles: Sequence[Mapping[str, str]], name: str, words: str, morphs: str) -> str:
    def agreements(upper: str) -> int:
        return sum(len(cells(a)) == len(cells(b)) for a, b in _pairs(bundles, upper, name))

    is_below = name != morphs and _pairs(bundles, morphs, name)
    return morphs if is_below and agreements(morphs) >= agreements(words) else words


def _record_markers(
    tiers: Mapping[str, Tier], roles: Mapping[str, Role | None], said: str, aligned: Iterable[str]
) -> tuple[str, str]:
    """The markers that start a text and a sentence. Both first stand before any speech."""
    names = list(tiers)
    before = [name for name in names[: names.index(said) if said else 0] if name not in aligned]
    numbered = [
        name
        for name in before
        if roles[name] is Role.REF or (not roles[name] and evidence.is_numbering(tiers[name]))
    ]

    def weight(name: str) -> tuple[bool, int, int]:
        tier = tiers[name]
        changes = len(set(tier.values)) or len(tier.annotations)
        return roles[name] is Role.REF and name != "id", changes, len(tier.annotations)

    sentence = max(numbered, key=weight, default="")
    first = next(iter(before), "")
    if first == sentence == "id" and len(tiers[said].values) > 5 * len(tiers[first].annotations):
        return first, ""
    is_title = roles.get(first) is Role.REF or (sentence and roles.get(first) is None)
    return first if is_title and first != sentence else "", sentence
