"""Cleans one document: normalises it, drops what is in other languages, and respells the rest."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, islice, pairwise
from pathlib import Path

from corpusmith.cleaning.keeping import NO_DECISIONS, Keeping
from corpusmith.cleaning.langid.code_switching import Sentence, find_sentences, with_languages
from corpusmith.cleaning.langid.filter import LanguageFilter, LanguageVerdict
from corpusmith.cleaning.respelling.homoglyphs import replace_homoglyphs
from corpusmith.cleaning.respelling.letter_restoration import LetterRestorer
from corpusmith.cleaning.respelling.marks import (
    CONVERTED_FIELD,
    REPAIRED,
    RESTORED,
    SUBSTITUTE_LETTERS_FIELD,
    ZAWGYI,
)
from corpusmith.cleaning.respelling.rules import repair_rules
from corpusmith.cleaning.respelling.transliteration import load_scheme, standard_rules
from corpusmith.cleaning.special_letters import special_letters_of
from corpusmith.core.document import Document, Drop, Mark, Outcome, Paragraph, is_segmented
from corpusmith.core.language import Language
from corpusmith.core.reasons import NO_TEXT, OTHER_LANGUAGE, TABLE, TOO_SHORT, VALUE
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.text.alphabets import letters_of
from corpusmith.text.normalise import (
    mend_code_page,
    mend_mojibake,
    plain_hyphens,
    straight_quotes,
    tidy,
)
from corpusmith.text.tokens.columns import LANGUAGE
from corpusmith.text.tokens.tokeniser import Tokeniser
from corpusmith.text.tokens.unspaced import UNSPACED, WORD_SEPARATORS, find_words
from corpusmith.text.zawgyi import are_zawgyi, from_zawgyi

_STRAY_SHARE = 0.1
_STRAY_CHARACTERS = 150
"""Less than both of these in the corpus language is a notice or a misjudgement, not a text."""


@dataclass(frozen=True)
class _Prepared:
    """A normalised text that waits for the language filter."""

    document: Document
    sentences: list[Sentence] | None
    """Set if they are judged, and not the paragraphs."""
    drops: list[Drop]
    is_segmented: bool
    is_added: bool
    keeping: Keeping

    @property
    def texts(self) -> list[str]:
        judged = self.document.paragraphs if self.sentences is None else self.sentences
        return [each.text for each in judged]


class Cleaner:
    """Call it with a document to have it cleaned, or dropped with a reason.

    The steps, in order: repair the encoding and normalise; convert Zawgyi; drop tables if asked;
    replace homoglyphs; drop paragraphs in other languages, or mark their sentences; drop a text
    that is too short; repair and restore substitute letters; transliterate and standardise. A
    paragraph whose spelling changes keeps its normalised original in ``orig``, and its marks move
    with the text. What is marked as another language keeps its spelling. An annotated document is
    never changed: it is kept or dropped whole. Aligned segments are not filtered singly either.
    """

    def __init__(
        self,
        language: Language,
        settings: CleaningSettings,
        language_filter: LanguageFilter,
        schemes: Sequence[Path | str] = (),
        spellings: Sequence[str] = (),
    ) -> None:
        """``spellings`` are the words whose special letters are to be restored."""
        self._settings, self._language_filter = settings, language_filter
        self._code, self._letters = language.code, letters_of(language)
        marks_languages = settings.code_switching and language_filter.filters
        self._tokeniser = Tokeniser(language) if marks_languages else None
        self._repair = repair_rules(language)
        self._restorer = LetterRestorer(special_letters_of(language).stand_ins, language)
        self._restorer.learn(spellings)
        standard = [standard_rules(language)] if settings.standardise else []
        self._respellings = [load_scheme(scheme, language) for scheme in [*schemes, *standard]]

    def __call__(
        self, document: Document, is_added: bool = False, keeping: Keeping = NO_DECISIONS
    ) -> Outcome:
        """``is_added`` if the user chose the text, as against a crawl. ``keeping`` is spared."""
        return self.clean_all([document], [is_added], [keeping])[0]

    def clean_all(
        self, documents: Sequence[Document], are_added: Sequence[bool], keepings: Sequence[Keeping]
    ) -> list[Outcome]:
        """The same of a batch, whose paragraphs go through the language filter together."""
        prepared = list(map(self._prepare, documents, are_added, keepings))
        texts = [text for each in prepared if isinstance(each, _Prepared) for text in each.texts]
        alone = iter(self._language_filter.alone(texts))
        return [
            self._finish(each, list(islice(alone, len(each.texts))))
            if isinstance(each, _Prepared)
            else each
            for each in prepared
        ]

    def _prepare(self, document: Document, is_added: bool, keeping: Keeping) -> _Prepared | Outcome:
        """The steps before the language filter."""
        if document.columns:
            return Outcome(document) if keeping.is_whole else self._filter_whole(document, is_added)
        paragraphs = [_changed(p, self._normalise) for p in self._recoded(document.paragraphs)]
        paragraphs = [paragraph for paragraph in paragraphs if paragraph.text or paragraph.marks]
        fields = {}
        if any(zawgyi := are_zawgyi([paragraph.text for paragraph in paragraphs])):
            pairs = zip(paragraphs, zawgyi, strict=True)
            paragraphs = [_respelled(p, from_zawgyi) if is_zawgyi else p for p, is_zawgyi in pairs]
            fields[CONVERTED_FIELD] = ZAWGYI
        unwanted = {"value": VALUE} | ({"table": TABLE} if self._settings.tables == "drop" else {})
        gone = [p for p in paragraphs if p.kind in unwanted and not keeping.holds(p)]
        drops = [Drop(unwanted[paragraph.kind], paragraph=paragraph.text) for paragraph in gone]
        paragraphs = [p for p in paragraphs if p.kind not in unwanted or keeping.holds(p)]
        if not paragraphs:
            return Outcome.dropped(drops[0].reason if drops else NO_TEXT)
        mended = [_respelled(p, lambda t: replace_homoglyphs(t, self._letters)) for p in paragraphs]
        sentences = list(find_sentences(mended, self._tokeniser)) if self._tokeniser else None
        normalised = replace(document, fields=fields, paragraphs=mended)
        return _Prepared(normalised, sentences, drops, is_segmented(document), is_added, keeping)

    def _finish(self, text: _Prepared, alone: list[LanguageVerdict]) -> Outcome:
        kept, foreign = self._filter(text, alone)
        if kept and foreign and text.is_segmented:
            kept, foreign = list(text.document.paragraphs), []
        if not kept:
            return Outcome(None, tuple(foreign))
        words = sum(paragraph.text.count(" ") + 1 for paragraph in kept)
        if words < self._settings.min_words:
            words = sum(_count_words(paragraph.text) for paragraph in kept)
        if words < self._settings.min_words and not any(map(text.keeping.holds, kept)):
            return Outcome.dropped(TOO_SHORT, f"{words} words")
        document = self._respell(replace(text.document, paragraphs=kept))
        return Outcome(document, (*text.drops, *foreign))

    def _filter(
        self, text: _Prepared, alone: list[LanguageVerdict]
    ) -> tuple[list[Paragraph], list[Drop]]:
        """The paragraphs that stay, and the drops. If none stays, the one drop is the text's."""
        paragraphs, sentences, keeping = text.document.paragraphs, text.sentences, text.keeping
        texts, kinds = text.texts, [paragraph.kind for paragraph in paragraphs]
        if sentences is not None:
            kinds = [kinds[sentence.paragraph] for sentence in sentences]
        verdicts = self._language_filter.in_context(texts, kinds, text.is_added, alone)
        if _is_stray(texts, verdicts) and not any(map(keeping.holds, paragraphs)):
            return [], [Drop(OTHER_LANGUAGE, _main_rival(texts, verdicts))]
        if sentences is not None:
            return with_languages(paragraphs, sentences, verdicts, self._code), []
        kept, drops = [], []
        for paragraph, verdict in zip(paragraphs, verdicts, strict=True):
            if verdict.is_own or keeping.holds(paragraph):
                kept.append(paragraph)
            else:
                drops.append(Drop(OTHER_LANGUAGE, verdict.rival, paragraph.text))
        return kept, drops

    def _recoded(self, paragraphs: Sequence[Paragraph]) -> Sequence[Paragraph]:
        texts = [paragraph.text for paragraph in paragraphs]
        if any(paragraph.marks for paragraph in paragraphs):
            return paragraphs
        pairs = zip(paragraphs, mend_code_page(texts, self._letters), strict=True)
        return [p if text == p.text else replace(p, text=text) for p, text in pairs]

    def _normalise(self, text: str) -> str:
        text = plain_hyphens(tidy(mend_mojibake(text)))
        return straight_quotes(text) if self._settings.straighten_quotes else text

    def _respell(self, document: Document) -> Document:
        paragraphs, fields = document.paragraphs, dict(document.fields)
        if self._repair:
            paragraphs = [_respelled(paragraph, self._repair) for paragraph in paragraphs]
            if paragraphs != document.paragraphs:
                fields[SUBSTITUTE_LETTERS_FIELD] = REPAIRED
        if self._restorer.is_needed_for("\n".join(paragraph.text for paragraph in paragraphs)):
            paragraphs = [_respelled(p, self._restorer.restore) for p in paragraphs]
            fields[SUBSTITUTE_LETTERS_FIELD] = RESTORED
        for change in self._respellings:
            paragraphs = [_respelled(paragraph, change) for paragraph in paragraphs]
        return replace(document, fields=fields, paragraphs=paragraphs)

    def _filter_whole(self, document: Document, is_added: bool) -> Outcome:
        """Annotation cannot be cut or respelled, so the larger part decides for the text."""
        texts = document.text.split("\n")
        verdicts = self._language_filter.in_context(texts, is_added=is_added)
        if self._settings.code_switching:
            is_foreign = _is_stray(texts, verdicts)
        else:
            is_foreign = _own_characters(texts, verdicts) * 2 < sum(map(len, texts))
        if is_foreign:
            return Outcome.dropped(OTHER_LANGUAGE, _main_rival(texts, verdicts))
        return Outcome(document)


def _count_words(text: str) -> int:
    has_no_spaces = UNSPACED.search(text) or not set(WORD_SEPARATORS).isdisjoint(text)
    return len(find_words(text)) if has_no_spaces else text.count(" ") + 1


def _own_characters(texts: Sequence[str], verdicts: Sequence[LanguageVerdict]) -> int:
    return sum(len(text) for text, verdict in zip(texts, verdicts, strict=True) if verdict.is_own)


def _is_stray(texts: Sequence[str], verdicts: Sequence[LanguageVerdict]) -> bool:
    least = min(_STRAY_CHARACTERS, _STRAY_SHARE * sum(map(len, texts)))
    return _own_characters(texts, verdicts) < least


def _main_rival(texts: Sequence[str], verdicts: Sequence[LanguageVerdict]) -> str:
    sizes: Counter[str] = Counter()
    for text, verdict in zip(texts, verdicts, strict=True):
        sizes[verdict.rival] += 0 if verdict.is_own else len(text)
    return sizes.most_common(1)[0][0]


def _respelled(paragraph: Paragraph, change: Callable[[str], str]) -> Paragraph:
    foreign = [mark for mark in paragraph.marks if mark.name == LANGUAGE]
    changed = _changed(paragraph, change, foreign)
    if changed.text == paragraph.text:
        return paragraph
    return replace(changed, orig=paragraph.orig or paragraph.text)


def _changed(
    paragraph: Paragraph, change: Callable[[str], str], spared: Sequence[Mark] = ()
) -> Paragraph:
    """Marks count characters, so the text between their edges is changed piece by piece."""
    text, marks = paragraph.text, paragraph.marks
    if not marks:
        changed = change(text)
        return paragraph if changed == text else replace(paragraph, text=changed)
    edges = sorted({0, len(text), *(edge for mark in marks for edge in (mark.start, mark.end))})
    pieces = []
    for start, end in pairwise(edges):
        piece = text[start:end]
        core = "" if any(mark.start <= start < mark.end for mark in spared) else piece.strip()
        pieces.append(piece.replace(core, change(core), 1) if core else piece)
    moved = dict(zip(edges, accumulate(map(len, pieces), initial=0), strict=True))
    marks = tuple(replace(mark, start=moved[mark.start], end=moved[mark.end]) for mark in marks)
    return replace(paragraph, text="".join(pieces), marks=marks)
