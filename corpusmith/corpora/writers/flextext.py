"""FLEx's interlinear texts, valid by SIL's FlexInterlinear.xsd.

An attribute for which FLEx has no type of item is an item under its own name, which the schema
allows. A value in a further language follows one in the first, if need be an empty one.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from operator import attrgetter
from urllib.parse import quote
from uuid import NAMESPACE_URL, uuid5

from corpusmith.core.document import Document
from corpusmith.corpora.interlinear.flextext import ITEMS, OWN_SOURCE
from corpusmith.corpora.interlinear.from_tokens import VERSION, phrases_in
from corpusmith.corpora.interlinear.phrases import MORPH_TYPE, Morph, Phrase, Word
from corpusmith.corpora.writers.export_set import ExportSet
from corpusmith.corpora.writers.xml import DECLARATION, attributes, escape
from corpusmith.text.morphemes import ANALYSIS, GUESS, PROPOSED

_TYPES = {
    level: {name: kind for kind, name in reversed(list(items.items()))}
    for level, items in ITEMS.items()
}
_MORPH_TYPES = frozenset(
    {"particle", "infix", "prefix", "simulfix", "suffix", "suprafix", "circumfix", "clitic"}
    | {"enclitic", "proclitic", "bound root", "root", "bound stem", "stem", "phrase"}
    | {"infixing interfix", "prefixing interfix", "suffixing interfix", "discontiguous phrase"}
)
_FURTHER = re.compile(r"(.+?)_([a-z]{2,3})")
_IN_VERNACULAR = ("txt", "punct", "cf")


def write_flextext(export_set: ExportSet) -> Iterator[str]:
    yield f'{DECLARATION}<document version="2" exportSource="{OWN_SOURCE}{VERSION}">\n'
    for entry in export_set.entries:
        yield from _Text(entry.document, export_set.language).write()
    yield "</document>\n"


class _Text:
    def __init__(self, document: Document, language: str) -> None:
        self._document, self._vernacular = document, language
        self._fields = dict(document.fields)
        self._audio = self._fields.pop("audio", "")
        translated, glossed = (self._fields.get(f"{k}_lang") for k in ("translation", "gloss"))
        self._of_sentences = translated or glossed or "und"
        self._of_words = glossed or translated or "und"
        self._languages = {language: None}

    def write(self) -> Iterator[str]:
        yield f"<interlinear-text>\n{self._items(self._fields, 'text')}\n<paragraphs>\n"
        for _, run in groupby(phrases_in(self._document), attrgetter("paragraph")):
            yield f"<paragraph><phrases>\n{''.join(map(self._phrase, run))}</phrases></paragraph>\n"
        yield "</paragraphs>\n<languages>"
        for code in self._languages:
            is_vernacular = "true" if code == self._vernacular else None
            yield f"<language{attributes(lang=code, vernacular=is_vernacular)}/>"
        yield "</languages>\n"
        if self._audio:
            media = attributes(guid=self._media_id, location=quote(self._audio))
            yield f"<media-files><media{media}/></media-files>\n"
        yield "</interlinear-text>\n"

    @property
    def _media_id(self) -> str:
        return self._audio and str(uuid5(NAMESPACE_URL, self._audio))

    def _phrase(self, phrase: Phrase) -> str:
        edges = {"begin-time-offset": phrase.start, "end-time-offset": phrase.end}
        times = {edge: str(round(time * 1000)) for edge, time in edges.items() if time is not None}
        media = {"media-file": self._media_id} if times else {}
        words = "".join(map(self._word, phrase.words))
        return (
            f"<phrase{attributes(speaker=phrase.who, **times, **media)}>"
            f"{self._item('txt', self._vernacular, phrase.text)}\n<words>\n{words}</words>\n"
            f"{self._items(phrase.values, 'phrase')}</phrase>\n"
        )

    def _word(self, word: Word) -> str:
        kind = "txt" if word.morphs or any(map(str.isalnum, word.form)) else "punct"
        morphs = "".join(map(self._morph, word.morphs))
        # Without a status, FLEx would take a model's proposal for a linguist's analysis.
        status = GUESS if word.values.get(ANALYSIS) in (GUESS, PROPOSED) else None
        morphs = morphs and f"<morphemes{attributes(analysisStatus=status)}>{morphs}</morphemes>"
        return (
            f"<word>{self._item(kind, self._vernacular, word.form)}"
            f"{morphs}{self._items(word.values, 'word')}</word>\n"
        )

    def _morph(self, morph: Morph) -> str:
        values = dict(morph.values)
        kind = values.pop(MORPH_TYPE) if values.get(MORPH_TYPE) in _MORPH_TYPES else None
        form = self._item("txt", self._vernacular, morph.form)
        return f"<morph{attributes(type=kind)}>{form}{self._items(values, 'morph')}</morph>"

    def _items(self, values: Mapping[str, str], level: str) -> str:
        usual = self._of_words if level in ("word", "morph") else self._of_sentences
        by_type: dict[str, dict[str, str]] = {}
        for name, value in values.items():
            further = _FURTHER.fullmatch(name)
            if further and _TYPES[level].get(further[1]) == "gls" and further[2] != usual:
                by_type.setdefault("gls", {usual: ""})[further[2]] = value
                continue
            # A name that means something else to FLEx must not be taken for that.
            kind = f"_{name}" if name in ITEMS[level] or name in ("text", "word") else name
            if _TYPES[level].get(name, "txt") not in ("txt", "punct"):
                kind = _TYPES[level][name]
            language = self._vernacular if kind in _IN_VERNACULAR else usual
            by_type.setdefault(kind, {})[language] = value
        return "".join(
            self._item(kind, language, value)
            for kind, own in by_type.items()
            for language, value in own.items()
        )

    def _item(self, kind: str, language: str, value: str) -> str:
        self._languages[language] = None
        return f"<item{attributes(type=kind, lang=language)}>{escape(value)}</item>"
