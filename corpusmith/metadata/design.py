"""The design of a corpus, and how far it is filled."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from corpusmith.core.errors import CorpusmithError, UsageError, suggest
from corpusmith.metadata.fields import declared_fields
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.metadata.word_counts import speech_by_voice, word_flags, words_by_text
from corpusmith.storage.texts import Texts


@dataclass(frozen=True)
class Category:
    """The texts and words that have one value of a field, against its target."""

    value: str
    """Empty for the words that have no value in this field."""
    texts: int
    words: int
    cleared_words: int
    """A text of which only a share is granted counts with that share."""
    target: int | None
    """In words; None where the design has none."""

    @property
    def filled(self) -> float | None:
        return self.words / self.target if self.target else None

    @property
    def filled_cleared(self) -> float | None:
        return self.cleared_words / self.target if self.target else None


@dataclass(frozen=True)
class Balance:
    """How the words of a corpus are divided among one field's values."""

    field: str
    categories: Sequence[Category]
    words: int
    cleared_words: int


def balance(metadata: OwnerMetadata, texts: Sequence[int], name: str) -> Balance:
    """Words by the values of a field of texts, or of speakers. A div's own value comes first."""
    counted = words_by_text(metadata.store)
    words: Counter[str] = Counter()
    cleared: Counter[str] = Counter()
    texts_of: dict[str, set[int]] = {}
    built = {text: counted[text] for text in texts if text in counted}
    for text, value, count in _parts(metadata, built, name):
        rights = metadata.clearance.of(text)
        words[value] += count
        cleared[value] += int(count * rights.share) if rights.cleared else 0
        texts_of.setdefault(value, set()).add(text)
    targets = _targets(metadata, name, words.total())
    categories = [
        Category(
            value, len(texts_of.get(value, ())), words[value], cleared[value], targets.get(value)
        )
        for value in dict.fromkeys([*targets, *(value for value, _ in words.most_common())])
    ]
    return Balance(name, categories, words.total(), cleared.total())


def _parts(
    metadata: OwnerMetadata, words: Mapping[int, int], name: str
) -> Iterator[tuple[int, str, int]]:
    """Each text's words, divided among the field's values."""
    of_speakers = {*declared_fields(metadata.settings, "speaker"), *metadata.span_names("u")}
    of_divs = {*metadata.settings.div, *metadata.span_names("div")}
    of_texts = name in metadata.names or name in metadata.settings.text
    if name in of_speakers and not of_texts:
        for (text, who), speech in speech_by_voice(metadata.store).items():
            if text in words:
                fields = metadata.span_row("u", text, who)
                yield text, fields.get("speaker" if name == "code" else name, ""), speech.words
        return
    if name not in metadata.selectable and name not in of_divs:
        known = [*metadata.selectable, *of_speakers, *of_divs]
        raise UsageError(f'There is no field "{name}". {suggest(name, known)}')
    column = metadata.column(name)
    mixed = {text for (text, _), fields in metadata.divs.items() if fields.get(name)}
    for text, count in words.items():
        value = column.get(text, "")
        parts = _by_div(metadata, text, name, value) if text in mixed else {value: count}
        yield from ((text, *part) for part in parts.items())


def _by_div(metadata: OwnerMetadata, text: int, name: str, of_text: str) -> Mapping[str, int]:
    document = Texts(metadata.store).document(text)
    if document is None:
        return {}
    values = [of_text] * len(document.words)
    # An inner div comes after the one around it, and so overrides it.
    for number, span in enumerate(document.spans.get("div", ()), 1):
        if value := metadata.span_row("div", text, str(number)).get(name):
            values[span.start : span.end] = [value] * (span.end - span.start)
    return Counter(
        value for value, is_word in zip(values, word_flags(document), strict=True) if is_word
    )


def _targets(metadata: OwnerMetadata, name: str, present: int) -> dict[str, int]:
    size = metadata.settings.target_words or present
    field = metadata.fields.get(name) or declared_fields(metadata.settings, "speaker").get(name)
    targets, percents = {}, 0.0
    for value, target in metadata.settings.design.get(name, {}).items():
        place = f"corpus.toml, design.{name}"
        if field and field.values and value not in field.values:
            raise CorpusmithError(
                f'{place}: "{value}" is not a value. {suggest(value, field.values)}'
            )
        if share := re.fullmatch(r"(\d+(?:\.\d+)?) ?%", str(target).replace(",", ".").strip()):
            percents += float(share[1])
            targets[value] = round(size * float(share[1]) / 100)
        elif isinstance(target, int) and target >= 0:
            targets[value] = target
        else:
            raise CorpusmithError(
                f'{place}: write a target as "40%" or as 200_000, not "{target}".'
            )
        if percents > 100.5:
            raise CorpusmithError(f"{place}: the shares add up to more than 100%.")
    return targets
