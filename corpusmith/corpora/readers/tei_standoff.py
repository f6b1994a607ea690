"""The dependencies, glosses and translations of a TEI body that Corpusmith wrote."""

from xml.etree.ElementTree import Element

from corpusmith.corpora.readers.token_assembler import TokenAssembler

STANDOFF = frozenset({"linkGrp", "spanGrp", "note"})


class StandoffReader:
    """Lays each group on the tokens that it points at, which come before it."""

    def __init__(self, text: TokenAssembler) -> None:
        self._text = text
        self._positions: dict[str, int] = {}
        """By pointer, where each token stands and where each sentence starts."""

    def mark(self, xml_id: str | None) -> None:
        """Say that what has this id starts at the next token."""
        if xml_id:
            self._positions[f"#{xml_id}"] = self._text.length

    def forget(self) -> None:
        """The text has been cut, and positions count from 0 again."""
        self._positions.clear()

    def read(self, element: Element) -> None:
        if element.tag == "linkGrp":
            self._links(element)
        elif element.tag == "spanGrp":
            for span in element.iter("span"):
                self._set(span.get("target", ""), element.get("type", "span"), span.text)
        elif sentences := self._text.spans.open.get("s"):
            name = element.get("n") or element.get("type", "note")
            sentences[-1][1][name] = "".join(element.itertext())

    def _links(self, group: Element) -> None:
        sentence = group.get("corresp", "")
        first = self._positions.get(sentence)
        for link in group.iter("link"):
            head, _, dependant = link.get("target", "").partition(" ")
            if first is not None and head in self._positions:
                number = 0 if head == sentence else self._positions[head] - first + 1
                relation = link.get("ana", "").partition(":")[2].replace("_", ":")
                self._set(dependant, "head", str(number))
                self._set(dependant, "deprel", relation)

    def _set(self, pointer: str, name: str, value: str | None) -> None:
        position = self._positions.get(pointer, self._text.length)
        if value and position < self._text.length:
            self._text.set(position, name, value)
