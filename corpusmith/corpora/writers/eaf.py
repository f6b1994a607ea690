"""ELAN's annotation format, valid by the schema of EAF 3.0. A file holds one text.

``transcripts.elan_export`` describes the tiers, and reads them back. ELAN can show only what has
times, so a turn with none gets made-up ones, and is marked.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from mimetypes import MimeTypes, guess_type
from urllib.parse import quote

from corpusmith.core.document import Document
from corpusmith.corpora.interlinear.from_tokens import VERSION, phrases_in
from corpusmith.corpora.interlinear.phrases import Phrase
from corpusmith.corpora.transcripts.elan_export import FIELD, OWN_VERSION, UNTIMED
from corpusmith.corpora.writers.xml import DECLARATION, attributes, escape

_ROOT = (
    '<ANNOTATION_DOCUMENT AUTHOR="" DATE="1970-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0"'
    ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
    ' xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">\n'
)
"""The schema demands a date; a fixed one keeps two exports of a text equal."""
_CONSTRAINTS = {
    **dict.fromkeys(("phrase", "word", "morph"), "Symbolic_Subdivision"),
    "value": "Symbolic_Association",
}
_MADE_UP_MILLISECONDS = 2000


def write_eaf(document: Document) -> Iterator[str]:
    phrases = list(phrases_in(document))
    tiers = _Tiers(is_timed=any(phrase.start is not None for phrase in phrases))
    turns = groupby(phrases, lambda each: (each.paragraph, each.who, each.start, each.end))
    for number, (_, run) in enumerate(turns, 1):
        tiers.add_turn(number, list(run))
    yield DECLARATION + _ROOT
    yield from _header(document.fields, tiers.count)
    yield "<TIME_ORDER>\n"
    for number, time in sorted(enumerate(tiers.times, 1), key=lambda slot: slot[1]):
        yield f'<TIME_SLOT TIME_SLOT_ID="ts{number}" TIME_VALUE="{time}"/>\n'
    yield "</TIME_ORDER>\n"
    for start, annotations in tiers.by_start_tag.items():
        yield f"{start}\n{''.join(annotations)}</TIER>\n"
    yield '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="turn" TIME_ALIGNABLE="true"/>\n'
    for kind, constraint in _CONSTRAINTS.items():
        about = attributes(LINGUISTIC_TYPE_ID=kind, CONSTRAINTS=constraint, TIME_ALIGNABLE="false")
        yield f"<LINGUISTIC_TYPE{about}/>\n"
    for constraint in dict.fromkeys(_CONSTRAINTS.values()):
        yield f'<CONSTRAINT STEREOTYPE="{constraint}"/>\n'
    yield "</ANNOTATION_DOCUMENT>\n"


def _header(fields: Mapping[str, str], count: int) -> Iterator[str]:
    yield '<HEADER TIME_UNITS="milliseconds">\n'
    if audio := fields.get("audio"):
        # Python's own table first: the system's differs from one computer to the next.
        kind = MimeTypes().guess_type(audio)[0] or guess_type(audio)[0] or "unknown"
        address = quote(audio)
        media = attributes(MEDIA_URL=address, RELATIVE_MEDIA_URL=f"./{address}", MIME_TYPE=kind)
        yield f"<MEDIA_DESCRIPTOR{media}/>\n"
    properties = {"lastUsedAnnotationId": str(count), OWN_VERSION: str(VERSION)}
    for name, value in (properties | {FIELD + k: v for k, v in fields.items()}).items():
        yield f"<PROPERTY{attributes(NAME=name)}>{escape(value)}</PROPERTY>\n"
    yield "</HEADER>\n"


class _Tiers:
    """Gathers annotations under their tiers' start tags. Times are in milliseconds."""

    def __init__(self, is_timed: bool) -> None:
        self.by_start_tag: dict[str, list[str]] = {}
        self.times: list[int] = []
        self.count = 0
        self._made_up = 1 if is_timed else _MADE_UP_MILLISECONDS
        self._who = ""

    def add_turn(self, number: int, phrases: Sequence[Phrase]) -> None:
        first, value = phrases[0], str(number)
        self._who = first.who
        if first.start is None or first.end is None:
            start = self.times[-1] if self.times else 0
            self.times += [start, start + self._made_up * len(phrases)]
            value += UNTIMED
        else:
            self.times += [round(first.start * 1000), round(first.end * 1000)]
        slots = {f"TIME_SLOT_REF{n}": f"ts{len(self.times) - 2 + n}" for n in (1, 2)}
        turn, sentence = self._add("turn", "", value, slots), ""
        for phrase in phrases:
            sentence = self._add_part("phrase", "turn", turn, sentence, phrase.text, phrase.values)
            token = ""
            for word in phrase.words:
                token = self._add_part("word", "phrase", sentence, token, word.form, word.values)
                piece = ""
                for morph in word.morphs:
                    piece = self._add_part("morph", "word", token, piece, morph.form, morph.values)

    def _add_part(
        self, tier: str, above: str, whole: str, previous: str, form: str, values: Mapping[str, str]
    ) -> str:
        links = {"ANNOTATION_REF": whole, "PREVIOUS_ANNOTATION": previous}
        part = self._add(tier, above, form, links)
        for name, value in values.items():
            self._add(f"{tier}-{name}", tier, value, {"ANNOTATION_REF": part})
        return part

    def _add(self, tier: str, above: str, value: str, links: Mapping[str, str]) -> str:
        """Returns the new annotation's id."""
        self.count += 1
        whose = self._who and f"@{self._who}"
        about = attributes(
            TIER_ID=tier + whose,
            LINGUISTIC_TYPE_REF="value" if "-" in tier else tier,
            PARENT_REF=above and above + whose,
            PARTICIPANT=self._who,
        )
        tag, name = "REF_ANNOTATION" if above else "ALIGNABLE_ANNOTATION", f"a{self.count}"
        self.by_start_tag.setdefault(f"<TIER{about}>", []).append(
            f"<ANNOTATION><{tag}{attributes(ANNOTATION_ID=name, **links)}>"
            f"<ANNOTATION_VALUE>{escape(value)}</ANNOTATION_VALUE></{tag}></ANNOTATION>\n"
        )
        return name
