"""OpenDocument text, without its comments and tracked deletions."""

from corpusmith.core.document import Document, Drop, Outcome, ParagraphKind
from corpusmith.core.reasons import ANNOTATION, CONTENTS, DELETED
from corpusmith.corpora.extractors.office import ElementNames, paragraphs_in
from corpusmith.corpora.extractors.zip_package import ZipPackage

_KINDS: dict[str, ParagraphKind] = {"h": "head", "list-item": "item", "note": "note"}
_WORDS = ElementNames(
    paragraphs=frozenset({"p", "h"}),
    text=None,
    characters={"s": " ", "tab": " ", "line-break": " "},
    skipped=frozenset({"binary-data", "note-citation", "ruby-text"}),
    removed={"annotation": ANNOTATION, "tracked-changes": DELETED, "table-of-content": CONTENTS},
    asides=frozenset({"note", "frame"}),
    row="table-row",
    kind_of=lambda start: _KINDS.get(start.tag, ""),
)


def extract(data: bytes) -> Outcome:
    package = ZipPackage(data)
    removed: list[Drop] = []
    paragraphs = list(paragraphs_in(package.events("content.xml"), _WORDS, removed))
    fields = package.fields("meta.xml", author=(".//initial-creator", ".//creator"))
    return Outcome(Document(fields, paragraphs), removed=tuple(removed))
