"""A record in OLAC 1.1, the Dublin Core of language archives. What is not known is left out."""

import re
from collections.abc import Iterator

from corpusmith.core.language import Language, three_letter_code
from corpusmith.core.plural import counted
from corpusmith.corpora.deposit.facts import Facts, citation
from corpusmith.corpora.writers.xml import DECLARATION, attributes, element

OLAC_FILE = "olac.xml"

_OLAC = "http://www.language-archives.org/OLAC/1.1/"
_ROOT = f"""\
<olac:olac xmlns:olac="{_OLAC}"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"
 xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
 xsi:schemaLocation="{_OLAC} {_OLAC}olac.xsd">
"""
_MEDIA_TYPES = {
    "tei": "application/tei+xml",
    **dict.fromkeys(("xces", "flextext", "eaf", "tmx", "cesalign"), "application/xml"),
    "jsonl": "application/jsonl",
    "sqlite": "application/vnd.sqlite3",
    "parquet": "application/vnd.apache.parquet",
}
_URI = re.compile(r"[a-zA-Z][a-zA-Z0-9+.-]*:(?:[\w./:@?=&~+,;()-]|%[0-9a-fA-F]{2})+", re.ASCII)


def write_olac(facts: Facts) -> Iterator[str]:
    given, contents = facts.citation, facts.contents
    yield DECLARATION + _ROOT
    yield element("dc:title", facts.title)
    for creator in given.creators:
        yield element("dc:creator", creator)
        yield _coded("dc:contributor", "role", "compiler", creator)
    yield element("dc:publisher", given.publisher)
    if given.year and given.year <= 9999:
        yield _typed("dcterms:issued", "W3CDTF", f"{given.year:04}")
    yield _name_or_address("dc:identifier", given.address)
    yield element("dc:description", facts.about or _summary(facts))
    yield from _language("dc:subject", facts.language)
    for code in (facts.language, *sorted(contents.translations)):
        yield from _language("dc:language", code)
    yield _coded("dc:subject", "linguistic-field", "text_and_corpus_linguistics")
    yield _coded("dc:type", "linguistic-type", "primary_text")
    yield _typed("dc:type", "DCMIType", "Text")
    yield _typed("dc:format", "IMT", _MEDIA_TYPES.get(facts.format, "text/plain"))
    yield element("dcterms:extent", _extent(facts))
    if years := contents.years():
        yield _typed("dcterms:temporal", "Period", f"start={years[0]}; end={years[-1]};")
    for licence in dict.fromkeys(filter(None, [facts.licence, *sorted(contents.licences)])):
        yield _name_or_address("dcterms:license", licence)
    yield element("dc:rights", "LICENCE.txt says which terms hold for which texts.")
    yield element("dcterms:bibliographicCitation", citation(facts))
    yield "</olac:olac>\n"


def _extent(facts: Facts) -> str:
    return f"{counted(facts.contents.texts, 'text')}, {counted(facts.contents.tokens, 'token')}"


def _summary(facts: Facts) -> str:
    return f"A corpus of {_extent(facts)}. DATASHEET.md says how it was made."


def _language(name: str, code: str) -> Iterator[str]:
    if code != "und":
        yield _coded(name, "language", three_letter_code(code), Language(code).name)


def _coded(name: str, vocabulary: str, code: str, text: str = "") -> str:
    refinement = {"xsi:type": f"olac:{vocabulary}", "olac:code": code}
    return element(name, text, **refinement) or f"<{name}{attributes(**refinement)}/>\n"


def _typed(name: str, scheme: str, text: str) -> str:
    return element(name, text, **{"xsi:type": f"dcterms:{scheme}"})


def _name_or_address(name: str, text: str) -> str:
    return _typed(name, "URI", text) if _URI.fullmatch(text) else element(name, text)
