"""UniMorph's features, flat as in ``N;LOC;PL`` or nested as in ``V;PST;NOM(1,SG);ACC(3,PL)``.

The nested schema is that of UniMorph 4.0 (Batsuren and others, 2022). Brackets after a case hold
the word's own features on a nominal, and those of the argument in that case on a verb. A subject's
become plain features. Those of a possessor or another argument become layered features, such as
``Number[psor]``.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from corpusmith.morphology.analysis import parse_feats
from corpusmith.morphology.tagset import Tagset

_TOKEN = re.compile(r"[()]|[^;,()]+")
_LAYERS = {"ACC": "obj", "PRIM": "obj", "PSS": "psor"}
_VERBS = frozenset({"V", "AUX"})
_PERSONS = frozenset("01234")
_DEEPEST = 8


@dataclass
class _Feature:
    tag: str
    inside: list["_Feature"] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.tag}({','.join(map(str, self.inside))})" if self.inside else self.tag


def read_features(bundle: str, tagset: Tagset) -> tuple[str, dict[str, str], list[str]]:
    """The part of speech, the universal features, and the bundle's own outermost features.

    Raises ``ValueError`` if the brackets do not pair.
    """
    features = _parse(bundle)
    tags = [feature.tag for feature in features if not feature.inside]
    word_class = next((tag.upper() for tag in reversed(tags) if tag.upper()[:2] == "V."), "")
    word_class = word_class or next((tag.upper() for tag in tags), "")
    universal = _translate(features, tagset, word_class)
    return tagset.universal(tags)[0], universal, list(map(str, features))


@lru_cache(4096)
def has_paired_brackets(bundle: str) -> bool:
    try:
        _parse(bundle)
    except ValueError:
        return False
    return True


def _parse(bundle: str) -> list[_Feature]:
    levels: list[list[_Feature]] = [[]]
    for token in filter(None, map(str.strip, _TOKEN.findall(bundle))):
        if token == "(" and levels[-1] and len(levels) <= _DEEPEST:
            levels.append(levels[-1][-1].inside)
        elif token == ")" and len(levels) > 1:
            levels.pop()
        elif token in "()":
            raise ValueError(bundle)
        else:
            levels[-1].append(_Feature(token))
    if len(levels) > 1:
        raise ValueError(bundle)
    return levels[0]


def _translate(features: Sequence[_Feature], tagset: Tagset, word_class: str) -> dict[str, str]:
    """Of stacked cases, the outermost counts."""
    found: dict[str, str] = {}
    own = []
    for feature in features:
        inner = _translate(feature.inside, tagset, "") if feature.inside else {}
        tag = feature.tag.upper()
        if not (feature.inside and _is_of_another_word(feature, word_class)):
            own.append(feature.tag)
            found |= inner
        elif tag == "NOM":
            found |= inner
        else:
            layer = _LAYERS.get(tag) or re.sub("[^a-z]", "", tag.lower())
            found |= {n if "[" in n else f"{n}[{layer}]": value for n, value in inner.items()}
    return found | parse_feats(tagset.universal(own)[1])


def _is_of_another_word(feature: _Feature, word_class: str) -> bool:
    """A participle may have a case of its own, or agree with a person."""
    has_person = any(each.tag in _PERSONS for each in feature.inside)
    is_agreement = word_class in _VERBS or (has_person and word_class not in ("PRO", "DET", ""))
    return is_agreement or feature.tag.upper() == "PSS"
