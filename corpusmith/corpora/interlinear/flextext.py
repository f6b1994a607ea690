"""FLEx's interlinear texts, as SIL's FlexInterlinear.xsd describes them.

Every value is an ``item`` with a type and a language. Of the items of one type, that in the
language which the text uses most gets the plain name (``gloss``), and the others have their
language after it (``gloss_es``). A type that is not known here keeps its name.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from corpusmith.core.document import Drop, Incoming
from corpusmith.core.errors import check_version
from corpusmith.corpora.attribute_names import plain_name
from corpusmith.corpora.interlinear import phrases as names
from corpusmith.corpora.interlinear.documents import interlinear_texts
from corpusmith.corpora.interlinear.from_tokens import VERSION
from corpusmith.corpora.interlinear.phrases import Morph, Phrase, Word, add_value
from corpusmith.corpora.source import EMPTY, Source, TextKeys
from corpusmith.corpora.transcripts.turns import media_name
from corpusmith.corpora.xml_events import Start, read_events, subtree, text_of
from corpusmith.text.morphemes import GLOSS, MORPHS, is_aligned

ITEMS: Mapping[str, Mapping[str, str]] = {
    "text": {"title-abbreviation": "id"},
    "phrase": {"txt": "text", "gls": names.TRANSLATION, "lit": names.LITERAL, "segnum": "ref"},
    "word": {"txt": "word", "punct": "word", "gls": names.WORD_GLOSS},
    "morph": {"txt": MORPHS, "gls": GLOSS, "msa": names.MORPH_POS, "cf": names.MORPH_ENTRY},
}
"""At each level, the names that FLEx's types of item have here."""
OWN_SOURCE = "Corpusmith "
"""With a version, the ``exportSource`` of a file in which nothing is to be inferred."""

_MARKS = {"prefix": "{}-", "suffix": "-{}", "infix": "-{}-", "proclitic": "{}=", "enclitic": "={}"}


def read_flextext(source: Source) -> Iterator[Incoming]:
    keys, events = TextKeys(source), read_events(source)
    is_own, verses = False, 0
    for event in events:
        if isinstance(event, Start) and event.tag == "document":
            own = re.fullmatch(
                rf"{OWN_SOURCE}(\d{{1,9}})", event.attributes.get("exportSource", "")
            )
            check_version(source.name, int(own[1]) if own else 0, VERSION)
            is_own = bool(own)
        if isinstance(event, Start) and event.tag == "interlinear-text":
            root = subtree(event, events)
            verses += len(root.findall(".//scrMilestone"))
            fields, phrases = _Text(root, is_own).read()
            texts = list(interlinear_texts(source, keys, fields, phrases, keeps_words=is_own))
            yield from texts or [keys.dropped(fields.get("id", ""), Drop(EMPTY))]
    if verses:
        source.note_each(
            f"chapter and verse numbers left out, though their words are kept: {verses}."
        )


class _Text:
    def __init__(self, root: Element, is_own: bool) -> None:
        self._root, self._is_own = root, is_own
        # Older versions of FLEx call a phrase "word" too.
        self._paragraphs = [each.findall("phrases/*") for each in root.iter("paragraph")]
        phrases = [phrase for paragraph in self._paragraphs for phrase in paragraph]
        words = [word for phrase in phrases for word in phrase.iterfind("words/word")]
        levels = {"text": [root], "phrase": phrases, "word": words, "morph": root.iter("morph")}
        self._languages: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for level, elements in levels.items():
            for item in (item for element in elements for item in element.iterfind("item")):
                if is_own or (item.text and item.text.strip()):
                    self._languages[level, item.get("type", "")][item.get("lang", "")] += 1
        self._phrases = phrases

    def read(self) -> tuple[dict[str, str], list[Phrase]]:
        fields = self._values(self._root, "text")
        if name := fields.get("id") or fields.get("title"):
            fields["id"] = name
        for field, key in (("translation_lang", "phrase"), ("gloss_lang", "morph")):
            if (used := self._languages[key, "gls"]) and not self._is_own:
                fields.setdefault(field, used.most_common(1)[0][0])
        media = {each.get("guid"): each.get("location", "") for each in self._root.iter("media")}
        used = Counter(phrase.get("media-file", "") for phrase in self._phrases)
        main = max(media, key=lambda guid: used[guid or ""], default=None)
        if media:
            fields["audio"] = media_name(media[main])
        phrases = []
        for number, paragraph in enumerate(self._paragraphs):
            for element in paragraph:
                phrases.append(self._phrase(element, number))
                if (guid := element.get("media-file", main)) != main and guid in media:
                    phrases[-1].values["audio_file"] = media_name(media[guid])
        return fields, phrases

    def _values(self, element: Element, level: str) -> dict[str, str]:
        values: dict[str, str] = {}
        for item in element.iterfind("item"):
            if not (value := text_of(item)):
                continue
            kind, language = item.get("type", ""), item.get("lang", "")
            own = kind if self._is_own else kind.replace("-", "_")
            name = ITEMS[level].get(kind) or plain_name(own)
            used = self._languages[level, kind]
            main = next(iter(used)) if self._is_own else used.most_common(1)[0][0]
            if language != main and kind not in ("punct", "note"):
                name = plain_name(f"{name}_{language.replace('-', '_')}")
            add_value(values, name, value)
        return values

    def _phrase(self, element: Element, paragraph: int) -> Phrase:
        values = self._values(element, "phrase")
        words = [word for each in element.iterfind("words/word") if (word := self._word(each))]
        start, end = (_time(element.get(f"{edge}-time-offset", "")) for edge in ("begin", "end"))
        who = element.get("speaker", "").strip()
        return Phrase(values.pop("text", ""), words, values, who, start, end, paragraph)

    def _word(self, element: Element) -> Word | None:
        values = self._values(element, "word")
        morphs = [self._morph(each) for each in element.iterfind("morphemes/morph")]
        morphs = [morph for morph in morphs if morph.form or morph.values]
        # A word may be written only in a second writing system, or only as its morphs.
        forms = (value for name, value in values.items() if name.startswith("word_"))
        forms = (form for form in forms if form not in _glosses(values))
        form = values.pop("word", "") or next(forms, "")
        form = form or "".join(morph.morpheme.text for morph in morphs)
        statuses = (each.get("analysisStatus", "") for each in element.iter())
        if any(status.startswith("guess") for status in statuses):
            values.setdefault("analysis", "guess")
        return Word(form, values, morphs) if form else None

    def _morph(self, element: Element) -> Morph:
        values = self._values(element, "morph")
        kind = element.get("type", "")
        morph = Morph(values.pop(MORPHS, "") or values.get(names.MORPH_ENTRY, ""))
        morph.is_typed = not self._is_own
        if morph.is_typed and morph.form and morph.form == morph.morpheme.text:
            morph.form = _MARKS.get(kind, "{}").format(morph.form)
        morph.values = {
            name if is_aligned(name) else f"morph_{name}": v for name, v in values.items()
        }
        if kind := kind or morph.marked_type:
            morph.values[names.MORPH_TYPE] = kind
        return morph


def _glosses(values: Mapping[str, str]) -> list[str]:
    return [value for name, value in values.items() if name.startswith(names.WORD_GLOSS)]


def _time(milliseconds: str) -> float | None:
    return int(milliseconds) / 1000 if milliseconds.isdecimal() and len(milliseconds) < 15 else None
