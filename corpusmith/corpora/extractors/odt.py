"""OpenDocument text, without its comments and tracked deletions."""

from corpusmith.core.document import Document, Outcome, ParagraphKind
from corpusmith.corpora.extractors.office import ElementNames, paragraphs_in
from corpusmith.corpora.extractors.zip_package import ZipPackage

_KINDS: dict[str, ParagraphKind] = {"h": "head", "list-item": "item", "note": "note"}
_WORDS = ElementNames(
    paragraphs=frozenset({"p", "h"}),
    text=None,
    characters={"s": " ", "tab": " ", "line-break": " "},
    skipped=frozenset(
        {"annotation", "binary-data", "note-citation", "ruby-text", "tracked-changes"}
        | {"table-of-content"}
    ),
    asides=frozenset({"note", "frame"}),
    row="table-row",
    kind_of=lambda start: _KINDS.get(start.tag, ""),
)


def extract(data: bytes) -> Outcome:
    package = ZipPackage(data)
    paragraphs = list(paragraphs_in(package.events("content.xml"), _WORDS))
    fields = package.fields("meta.xml", author=(".//initial-creator", ".//creator"))
    return Outcome(Document(fields, paragraphs))
