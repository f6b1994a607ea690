"""TEI P5: one teiCorpus, or a TEI document for a text."""

import re
from collections.abc import Iterator

from corpusmith.corpora.attribute_names import distinct
from corpusmith.corpora.key_values import STANDOFF_VERSION, VERSION
from corpusmith.corpora.writers.export_set import ExportSet, ExportText
from corpusmith.corpora.writers.tei_body import SECONDS, Targets, body
from corpusmith.corpora.writers.tei_header import corpus_header, text_header
from corpusmith.corpora.writers.tei_standoff import Standoff
from corpusmith.corpora.writers.xml import DECLARATION, escape

_NAMESPACE = ' xmlns="http://www.tei-c.org/ns/1.0"'


def write_tei(export_set: ExportSet) -> Iterator[str]:
    yield f'{DECLARATION}<teiCorpus{_NAMESPACE} xml:lang="{escape(export_set.language)}">\n'
    yield corpus_header(export_set)
    for number, entry in enumerate(export_set.entries, 1):
        yield _text(export_set, entry, f"t{number}", alone=False)
    yield "</teiCorpus>\n"


def write_tei_document(export_set: ExportSet, entry: ExportText) -> Iterator[str]:
    yield DECLARATION
    yield _text(export_set, entry, "t1", alone=True)


def _text(export_set: ExportSet, entry: ExportText, prefix: str, alone: bool) -> str:
    turns = [span.attributes for span in entry.document.spans.get("u", ())]
    whos = list(dict.fromkeys(turn["who"] for turn in turns if turn.get("who")))
    labels = distinct(re.sub(r"[^A-Za-z0-9_-]", "_", who) for who in whos)
    persons = {who: f"{prefix}.who.{label}" for who, label in zip(whos, labels, strict=True)}
    moments = {turn.get(edge, "") for turn in turns for edge in ("start", "end")}
    ordered = sorted(filter(SECONDS.fullmatch, moments), key=lambda time: (float(time), time))
    times = {time: f"{prefix}.T{number}" for number, time in enumerate(ordered, 1)}
    root = f'{_NAMESPACE} xml:lang="{escape(export_set.language)}"' if alone else ""
    standoff = Standoff(entry.document, prefix)
    version = STANDOFF_VERSION if standoff.is_used else VERSION
    header = text_header(export_set, entry, persons, alone, version)
    return (
        f'<TEI{root} xml:id="{prefix}">\n{header}<text>\n'
        f"{_timeline(times, f'{prefix}.T0')}"
        f"{body(standoff, Targets(prefix, persons, times, entry.speakers))}</text>\n</TEI>\n"
    )


def _timeline(times: dict[str, str], origin: str) -> str:
    points = "".join(
        f'<when xml:id="{name}" interval="{time}" since="#{origin}"/>\n'
        for time, name in times.items()
    )
    start = f'<timeline unit="s" origin="#{origin}">\n<when xml:id="{origin}"/>\n'
    return points and f"{start}{points}</timeline>\n"
