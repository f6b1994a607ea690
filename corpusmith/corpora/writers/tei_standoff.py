"""What a TEI sentence says of its words at its end: dependencies, glosses and translations.

Dependencies are a ``linkGrp`` as in ParlaMint, and each tier of an interlinear text is a
``spanGrp`` as in ISO 24624. A value that does not fit these stays with its token, in ``n``.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from corpusmith.core.document import MISSING, Document, Span
from corpusmith.corpora.writers.xml import attributes, escape, escape_all
from corpusmith.text.morphemes import GLOSS, is_aligned

RELATION_PREFIX = "ud-syn"

_RELATION = re.compile(r"[A-Za-z0-9]+(:[A-Za-z0-9]+)*")
_TIER = re.compile(r"[A-Za-z0-9_-]+")
_LANGUAGE = r"[a-z]{2,3}(?:-[A-Za-z0-9]{1,8})*"
_TRANSLATION = re.compile(rf"(translation|literal)(?:_({_LANGUAGE}))?|text_({_LANGUAGE})")


class Standoff:
    """Takes out of a text what its sentences will say, and leaves the rest as ``document``."""

    def __init__(self, document: Document, prefix: str) -> None:
        self._prefix, self._whole = prefix, document
        columns = document.columns
        self._tiers = [name for name in columns if GLOSS in columns and _is_tier(name)]
        self._has_links = {"head", "deprel"} <= columns.keys()
        moved = [*self._tiers, *(("head", "deprel") if self._has_links else ())]
        self._left = {name: list(columns[name]) for name in moved}
        self._groups: dict[int, tuple[str, str]] = {}
        reached = 0
        for number, span in enumerate(document.spans.get("s", ()) if moved else (), 1):
            if reached <= span.start < span.end:
                name, reached = f"{prefix}.s{number}", span.end
                if groups := "".join([*self._links(span, name), *self._spans(span)]):
                    self._groups[id(span)] = name, groups
        self.document = replace(document, columns={**columns, **self._left})

    @property
    def has_groups(self) -> bool:
        return bool(self._groups)

    @property
    def is_used(self) -> bool:
        names = {name for span in self._whole.spans.get("s", ()) for name in span.attributes}
        return self.has_groups or any(map(_TRANSLATION.fullmatch, names))

    def groups(self, sentence: Span) -> tuple[str, str]:
        """The xml:id that the sentence must have, and its link and span groups; or neither."""
        return self._groups.get(id(sentence), ("", ""))

    def translations(self, values: dict[str, str]) -> str:
        """A sentence's translations as notes. They are taken out of its ``values``."""
        notes = []
        for name in list(values):
            if (match := _TRANSLATION.fullmatch(name)) and values[name]:
                language = match[2] or match[3] or _language(self._whole.fields, "translation_lang")
                kind = attributes(type=match[1] or "translation", n=name, **{"xml:lang": language})
                notes.append(f"<note{kind}>{escape(values.pop(name))}</note>\n")
        return "".join(notes)

    def _links(self, sentence: Span, name: str) -> Iterator[str]:
        if not self._has_links:
            return
        heads, relations, words = self._left["head"], self._left["deprel"], f"#{self._prefix}.w"
        positions = range(sentence.start, sentence.end)
        targets = {str(number): f"{words}{at + 1}" for number, at in enumerate(positions, 1)}
        targets["0"] = f"#{name}"
        links = []
        for at in positions:
            if (target := targets.get(heads[at])) and _RELATION.fullmatch(relations[at]):
                relation = f"{RELATION_PREFIX}:{relations[at].replace(':', '_')}"
                links.append(f'<link ana="{relation}" target="{target} {words}{at + 1}"/>\n')
                heads[at] = relations[at] = MISSING
        if links:
            yield f'<linkGrp type="UD-SYN" targFunc="head argument" corresp="#{name}">\n'
            yield from [*links, "</linkGrp>\n"]

    def _spans(self, sentence: Span) -> Iterator[str]:
        start, end = sentence.start, sentence.end
        for tier in self._tiers:
            values = self._left[tier]
            spans = [
                f'<span target="#{self._prefix}.w{number}">{value}</span>\n'
                for number, value in enumerate(escape_all(values[start:end]), start + 1)
                if value != MISSING
            ]
            values[start:end] = [MISSING] * (end - start)
            if spans:
                language = _language(self._whole.fields, "gloss_lang") if tier == GLOSS else ""
                yield f"<spanGrp{attributes(type=tier, **{'xml:lang': language})}>\n"
                yield from [*spans, "</spanGrp>\n"]


def _is_tier(name: str) -> bool:
    return (is_aligned(name) or name == "word_gloss") and bool(_TIER.fullmatch(name))


def _language(fields: Mapping[str, str], name: str) -> str:
    return fields[name] if re.fullmatch(_LANGUAGE, fields.get(name, "")) else ""
