"""Learns affix rules, templates and alternations from examples.

Examples with the same tags are divided into prefix, stem and suffix, and each stem is aligned with
its lemma to give templates. The paradigm's cells are then split, a feature at a time, for as long
as a split raises the Dirichlet-multinomial likelihood of their templates. The cells of one part
share a set of templates.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import lgamma

from corpusmith.core.errors import CorpusmithError
from corpusmith.morphology.analysis import LONGEST_WORD, parse_feats
from corpusmith.morphology.learning.affixes import Division, Example, divide_alike
from corpusmith.morphology.learning.romanisation import Romanisation, table_for
from corpusmith.morphology.learning.rule_files import (
    AffixRule,
    Alternation,
    RootRule,
    Rules,
    Template,
)
from corpusmith.morphology.learning.templates import ANY, VARIABLES, templates_for, vowels_in

_CONCENTRATION = 60.0

_Tags = tuple[str, str]
_Shapes = Counter[tuple[str, str]]


def learn_rules(
    examples: Iterable[Example],
    vowels: str = "",
    transliterate: Callable[[str], str] | None = None,
) -> Rules:
    """Without ``vowels``, those of the Latin, Cyrillic and Greek scripts are taken."""
    usable = [each for each in dict.fromkeys(examples) if is_usable(each)]
    if not usable:
        raise CorpusmithError("There are no examples to learn from.")
    letters = table_for((each.word for each in usable), transliterate) if transliterate else {}
    spell = Romanisation(letters).apply
    by_tags: dict[_Tags, list[Example]] = {}
    for word, lemma, upos, feats, stem, root in usable:
        spelt = Example(spell(word), spell(lemma), upos, feats, spell(stem), spell(root))
        by_tags.setdefault((upos, feats), []).append(spelt)
    alphabet = "".join([*letters.values(), *(spell(each.word + each.lemma) for each in usable)])
    vowels = vowels or vowels_in(alphabet)
    divided = {tags: divide_alike(group, vowels) for tags, group in by_tags.items()}
    shapes = {
        tags: Counter(
            template
            for example, division in zip(by_tags[tags], divided[tags], strict=True)
            for template in templates_for(division.stem, example.lemma, vowels)
        )
        for tags in by_tags
    }
    sets = dict(_named(_stem_sets(list(by_tags), shapes)))
    changes = Counter(each.alternation for group in divided.values() for each in group)
    return Rules(
        vowels,
        _affix_rules(divided, sets),
        _templates(shapes, sets),
        [Alternation(*change, seen) for change, seen in changes.most_common() if change],
        _root_rules([each for group in by_tags.values() for each in group], vowels),
        sorted({each.lemma for each in usable}),
        letters,
    )


def is_usable(example: Example) -> bool:
    """Digits would be taken for a template's consonants."""
    texts = example.word, example.lemma, example.stem, example.root
    return all(len(text) <= LONGEST_WORD and set(text).isdisjoint(VARIABLES) for text in texts)


def _stem_sets(cells: list[_Tags], shapes: Mapping[_Tags, _Shapes]) -> list[list[_Tags]]:
    """Divide the paradigm by its features for as long as the parts differ in their templates."""
    features = {tags: _features(tags) for tags in cells}
    whole = _pooled(cells, shapes)
    best, division = _evidence(whole, whole), None
    for feature in sorted(set().union(*features.values())):
        having = [tags for tags in cells if feature in features[tags]]
        lacking = [tags for tags in cells if feature not in features[tags]]
        evidence = sum(_evidence(_pooled(part, shapes), whole) for part in (having, lacking))
        if lacking and evidence > best:
            best, division = evidence, (having, lacking)
    return [each for part in division for each in _stem_sets(part, shapes)] if division else [cells]


def _named(sets: list[list[_Tags]]) -> Iterator[tuple[_Tags, str]]:
    """A set's name is its number and what its cells have in common."""
    for number, cells in enumerate(sets, 1):
        common = sorted(set.intersection(*map(_features, cells)))
        yield from ((tags, " ".join([f"{number}:", *common])) for tags in cells)


def _features(tags: _Tags) -> set[str]:
    return {tags[0], *map("=".join, parse_feats(tags[1]).items())}


def _pooled(cells: Iterable[_Tags], shapes: Mapping[_Tags, _Shapes]) -> _Shapes:
    pooled: _Shapes = Counter()
    for tags in cells:
        pooled.update({shape: count for shape, count in shapes[tags].items() if ANY in shape[0]})
    return pooled


def _evidence(part: _Shapes, whole: _Shapes) -> float:
    """The log likelihood of the part's templates, with an even Dirichlet prior on the whole's."""
    prior = _CONCENTRATION / max(1, len(whole))
    fit = sum(lgamma(count + prior) - lgamma(prior) for count in part.values())
    return fit + lgamma(_CONCENTRATION) - lgamma(_CONCENTRATION + part.total())


def _affix_rules(
    divided: Mapping[_Tags, Sequence[Division]], sets: Mapping[_Tags, str]
) -> list[AffixRule]:
    """Each prefix that was seen with some features, with each suffix that was."""
    rules = []
    for tags, group in divided.items():
        alternates = any(each.alternation for each in group)
        suffixes = Counter(each.suffix for each in group)
        for prefix, count in Counter(each.prefix for each in group).items():
            for suffix, others in suffixes.items():
                seen = max(1, round(count * others / len(group)))
                rules.append(AffixRule(prefix, suffix, *tags, sets[tags], seen, alternates))
    return sorted(rules, key=lambda rule: (-len(rule.prefix + rule.suffix), -rule.seen, rule.feats))


def _templates(shapes: Mapping[_Tags, _Shapes], sets: Mapping[_Tags, str]) -> list[Template]:
    counts: Counter[tuple[str, str, str]] = Counter()
    for tags, seen in shapes.items():
        counts.update({(sets[tags], *shape): count for shape, count in seen.items()})
    templates = [Template(*key, seen) for key, seen in counts.items()]
    return sorted(templates, key=lambda each: (each.stems, ANY in each.stem, -each.seen, each.stem))


def _root_rules(examples: Iterable[Example], vowels: str) -> list[RootRule]:
    pairs = dict.fromkeys((each.lemma, each.root) for each in examples if each.root)
    shapes = Counter(
        shape for pair in pairs for shape in templates_for(*pair, vowels) if ANY not in shape[0]
    )
    rules = [RootRule(*shape, seen) for shape, seen in shapes.most_common()]
    # A pattern with letters of its own is the more specific.
    return sorted(rules, key=lambda rule: sum(letter in VARIABLES for letter in rule.lemma))
