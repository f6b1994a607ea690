"""Texts of Toolbox and Shoebox, in standard format. Each marker is a tier."""

from collections import Counter
from collections.abc import Iterator, Sequence

from corpusmith.core.document import Drop, Incoming
from corpusmith.core.reasons import NO_TEXT
from corpusmith.corpora.attribute_names import one_line, plain_name
from corpusmith.corpora.interlinear.assembly import phrases_of
from corpusmith.corpora.interlinear.columns import cells, owners_of_morphs, owners_of_values
from corpusmith.corpora.interlinear.documents import interlinear_texts
from corpusmith.corpora.interlinear.markers import Layout, find_layout
from corpusmith.corpora.interlinear.phrases import Phrase, add_value
from corpusmith.corpora.interlinear.roles import Family
from corpusmith.corpora.interlinear.spacing import part_punctuation
from corpusmith.corpora.interlinear.tiers import Annotation, Tier, tier_choices
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.transcripts.turns import media_name
from corpusmith.text.standard_format import Field, marked_lines, read_fields

_MEDIA = frozenset({"ELANMediaURL", "sound", "wav", "audio"})
_NO_SPEECH = Drop(NO_TEXT, "No marker seems to hold speech. Name one with --tier MARKER=speech.")


def read_toolbox(source: Source) -> Iterator[Incoming]:
    options = source.options
    every = read_fields(marked_lines(source.path, options.encoding, source.note_each))
    fields = [field for field in every if not field[0].startswith("_")]
    records = _Records(find_layout(fields, options.tiers))
    for field in fields:
        records.take(field)
    records.end_bundle()
    family = Family(records.tiers(), options.tiers, source.language_code)
    said = family.choose()
    family.name_attributes(Counter())
    options.chosen(tier_choices(source.name, family.tiers))
    if said is None:
        yield source.whole(_NO_SPEECH)
        return
    texts: dict[int, list[Phrase]] = {}
    for number, (annotation, phrase) in enumerate(phrases_of(said)):
        phrase.paragraph = number
        sentence = list(annotation.lineage())[-1]
        if recording := records.recording_of.get(sentence):
            phrase.values["audio_file"] = recording
        texts.setdefault(records.text_of[sentence], []).append(phrase)
    part_punctuation([phrase for phrases in texts.values() for phrase in phrases])
    keys = TextKeys(source)
    for number, phrases in texts.items():
        yield from interlinear_texts(source, keys, records.headers[number], phrases)


class _Records:
    """Hangs the values of each sentence from one annotation of the sentence marker."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._root = Tier(layout.sentence or "ref")
        self._tiers: dict[str, Tier] = {}
        self._sentence: Annotation | None = None
        self._bundle: dict[str, str] = {}
        self._is_translated = self._has_words = False
        self._unanalysed: tuple[str, list[Annotation]] | None = None
        """The sentence's last line of words, if its morphs may yet follow."""
        self._title = ""
        self.headers: list[dict[str, str]] = [{}]
        """The fields of each text."""
        self.text_of: dict[Annotation, int] = {}
        self.recording_of: dict[Annotation, str] = {}
        """Of the sentences whose recording is not their text's."""

    def tiers(self) -> list[Tier]:
        return [self._root, *self._tiers.values()]

    def take(self, field: Field) -> None:
        marker, value = field
        layout = self._layout
        is_interlinear = marker == layout.words or marker in layout.parents
        if marker == layout.text:
            self._start_text(one_line(value))
        elif marker == layout.sentence:
            self._start_sentence(one_line(value))
        elif marker in _MEDIA and value:
            self._take_media(value)
        elif is_interlinear:
            if marker == layout.words and value:
                if self._sentence is None or (self._has_words and self._is_translated):
                    self._start_sentence(self._sentence.value if self._sentence else "")
                self._has_words = True
            if marker in self._bundle:
                self.end_bundle()
            self._bundle[marker] = value
        elif value and self._sentence is None and (layout.text or layout.sentence):
            add_value(self.headers[-1], plain_name(marker), one_line(value))
        elif value:
            self._is_translated |= self._has_words and (
                marker in layout.translations or not layout.sentence
            )
            self._add_to_sentence(marker, value)

    def _take_media(self, value: str) -> None:
        """Toolbox plays a field such as ``story.wav 1.5 3.2``."""
        name, *times = value.rsplit(None, 2)
        if len(times) == 2 and all(time.replace(".", "", 1).isdecimal() for time in times):
            for marker, time in zip(("start", "end"), times, strict=True):
                self._add_to_sentence(marker, time)
        else:
            name = value
        recording = media_name(name)
        if self.headers[-1].setdefault("audio", recording) != recording and self._sentence:
            self.recording_of.setdefault(self._sentence, recording)

    def _start_text(self, title: str) -> None:
        """Some files repeat the text's name before each sentence."""
        self.end_bundle()
        self._sentence = self._unanalysed = None
        if title != self._title or not title:
            self._title = title
            self.headers.append({"id": title, "title": title})

    def _start_sentence(self, reference: str) -> None:
        self.end_bundle()
        self._sentence, self._unanalysed = self._root.add(reference), None
        self.text_of[self._sentence] = len(self.headers) - 1
        self._is_translated = self._has_words = False

    def _current(self) -> Annotation:
        if self._sentence is None:
            self._sentence = self._root.add("")
            self.text_of[self._sentence] = len(self.headers) - 1
        return self._sentence

    def _tier(self, marker: str) -> Tier:
        if marker not in self._tiers:
            above = self._layout.parents.get(marker)
            self._tiers[marker] = Tier(marker, self._tier(above) if above else self._root)
        return self._tiers[marker]

    def _add_to_sentence(self, marker: str, value: str) -> None:
        tier, sentence = self._tier(marker), self._current()
        if tier.annotations and tier.annotations[-1].parent is sentence:
            tier.annotations[-1].value += f" {one_line(value)}"
        else:
            tier.add(one_line(value), sentence)

    def end_bundle(self) -> None:
        layout, lines = self._layout, {name: line for name, line in self._bundle.items() if line}
        self._bundle = {}
        if not layout.parents:
            for marker, line in lines.items():
                self._add_to_sentence(marker, line)
            return
        made: dict[str, list[Annotation]] = {}
        if line := lines.get(layout.words, ""):
            tier, sentence = self._tier(layout.words), self._current()
            made[layout.words] = [tier.add(word, sentence) for word in cells(line)]
        elif self._unanalysed:
            lines[layout.words], made[layout.words] = self._unanalysed
        is_waiting = layout.words in made and layout.morphs not in lines
        self._unanalysed = (lines[layout.words], made[layout.words]) if is_waiting else None
        for marker in sorted(lines.keys() - made, key=lambda name: (name != layout.morphs, name)):
            above = layout.parents[marker]
            if above not in made:
                self._add_to_sentence(f"{marker}_line", lines[marker])
            elif marker == layout.morphs:
                owners = owners_of_morphs(lines[above], lines[marker])
                pairs = zip(cells(lines[marker]), owners, strict=True)
                made[marker] = [self._tier(marker).add(m, made[above][at]) for m, at in pairs]
            else:
                owners = owners_of_values(lines[above], lines[marker])
                self._add_values(marker, cells(lines[marker]), [made[above][at] for at in owners])

    def _add_values(self, marker: str, values: Sequence[str], owners: Sequence[Annotation]) -> None:
        tier = self._tier(marker)
        for value, owner in zip(values, owners, strict=True):
            if tier.annotations and (last := tier.annotations[-1]).parent is owner:
                is_bound = "-" in (last.value[-1], value[0]) or "=" in (last.value[-1], value[0])
                last.value += value if is_bound else f" {value}"
            else:
                tier.add(value, owner)
