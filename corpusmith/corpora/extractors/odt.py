"""OpenDocument text, without its headers, comments, hidden text and tracked deletions."""

from collections.abc import Iterator

from corpusmith.core.document import Document, Drop, Outcome, ParagraphKind
from corpusmith.core.reasons import ANNOTATION, CONTENTS, DELETED, HIDDEN, PAGE_MARGIN
from corpusmith.corpora.extractors.office import HIDDEN_TAG, ElementNames, paragraphs_in
from corpusmith.corpora.extractors.zip_package import ZipPackage
from corpusmith.corpora.xml_events import Event, Start

_KINDS: dict[str, ParagraphKind] = {"h": "head", "list-item": "item", "note": "note"}
_WORDS = ElementNames(
    paragraphs=frozenset({"p", "h"}),
    text=None,
    characters={"s": " ", "tab": " ", "line-break": " "},
    skipped=frozenset({"binary-data", "note-citation", "ruby-text"}),
    removed={
        "annotation": ANNOTATION,
        "tracked-changes": DELETED,
        "table-of-content": CONTENTS,
        HIDDEN_TAG: HIDDEN,
    },
    asides=frozenset({"note", "frame"}),
    row="table-row",
    kind_of=lambda start: _KINDS.get(start.tag, ""),
)


def extract(data: bytes) -> Outcome:
    package = ZipPackage(data)
    removed: list[Drop] = []
    hiding: set[str] = set()
    if package.has("styles.xml"):
        # Its only paragraphs are those of the pages' headers and footers.
        margins = paragraphs_in(_mark_hidden(package.events("styles.xml"), hiding), _WORDS, removed)
        removed += [Drop(PAGE_MARGIN, "", paragraph.text) for paragraph in margins]
    body = _mark_hidden(package.events("content.xml"), hiding)
    paragraphs = list(paragraphs_in(body, _WORDS, removed))
    fields = package.fields("meta.xml", author=(".//initial-creator", ".//creator"))
    return Outcome(Document(fields, paragraphs), removed=tuple(removed))


def _mark_hidden(events: Iterator[Event], hiding: set[str]) -> Iterator[Event]:
    """The events, in which hidden text starts with ``HIDDEN_TAG``.

    Styles are declared before they are used, and ``hiding`` gains the names of those that hide.
    """
    declared = ""
    for event in events:
        if isinstance(event, Start):
            values = event.attributes
            if event.tag == "style":
                declared = values.get("name", "")
                # The two files number their automatic styles alike.
                hiding.discard(declared)
                if values.get("parent-style-name") in hiding:
                    hiding.add(declared)
            elif event.tag == "text-properties" and "display" in values:
                (hiding.add if values["display"] == "none" else hiding.discard)(declared)
            elif event.tag in ("p", "h", "span") and values.get("style-name") in hiding:
                event = Start(HIDDEN_TAG, {})
        yield event
