"""Which layer of FCS each token attribute is."""

import re
from collections.abc import Iterable

_STANDARD = {"word": "text", "upos": "pos"} | {
    name: name for name in ("lemma", "orth", "norm", "phonetic")
}
"""FCS has its ``pos`` in universal tags, so no other tagset may go by that name."""
_NAME = re.compile(r"[a-zA-Z0-9_-]+")


def layers_of(attributes: Iterable[str]) -> dict[str, str]:
    """By layer, the attribute. One whose name FCS-QL cannot spell is no layer."""
    layers: dict[str, str] = {}
    for name in filter(_NAME.fullmatch, attributes):
        layers.setdefault(_STANDARD.get(name) or f"x-{name.replace('_', '-')}", name)
    return layers


def result_id(layer: str) -> str:
    """What names the layer in the advanced view of a hit."""
    return f"urn:corpusmith:layer:{layer}"
