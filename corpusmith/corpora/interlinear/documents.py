"""Turns phrases into texts.

A text with glosses keeps its file's words as tokens. One without is left as paragraphs, which the
build tokenises and tags. Either way a phrase is one ``s``, and lies in a turn ``u``, so that
what protects speakers protects these texts too. A phrase with times is a turn of its own.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from corpusmith.core.document import Document, Incoming, Paragraph, Region
from corpusmith.core.language import Language
from corpusmith.corpora.attribute_names import one_line
from corpusmith.corpora.interlinear.phrases import Phrase, Word, is_glossed
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.readers.token_assembler import TokenAssembler, in_parts
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.transcripts.turns import seconds, speaker_identity
from corpusmith.text.tokens.tokeniser import Tokeniser

_OPENING = "([{«“‹„¿¡"
_CLOSING = ".,;:!?)]}»”›…।॥።፣،؛؟。，、！？"
_EDGES = re.compile(f'([{re.escape(_OPENING)}"]*)(.*?)([{re.escape(_CLOSING)}"]*)', re.DOTALL)
_MARK = re.compile(r"\.+|\S")


def interlinear_texts(
    source: Source,
    keys: TextKeys,
    fields: Mapping[str, str],
    phrases: Sequence[Phrase],
    speakers: Mapping[str, Mapping[str, str]] | None = None,
) -> Iterator[Incoming]:
    """The phrases as one text, or as several if they are very many."""
    spoken = [phrase for phrase in phrases if phrase.words or phrase.text.strip()]
    if lost := sum(bool(phrase.values.keys() - {"ref"}) for phrase in phrases) - sum(
        bool(phrase.values.keys() - {"ref"}) for phrase in spoken
    ):
        source.note_each(
            f"phrases that have a translation or note but no words are left out: {lost}."
        )
    fields = {name: value for name, value in fields.items() if value}
    if is_glossed(spoken):
        documents = _tokenised(fields, spoken, _tokeniser(source.options.language))
    else:
        documents = in_parts(fields, _paragraphs(spoken))
    heard = dict.fromkeys(phrase.who for phrase in spoken if phrase.who)
    described = {who: (speakers or {}).get(who, speaker_identity(who)) for who in heard}
    for document in documents:
        yield replace(keys.incoming(document, spoken=True), speakers=described)


@lru_cache(2)
def _tokeniser(language: Language | None) -> Tokeniser:
    return Tokeniser(language or Language("und"))


def _turns(phrases: Sequence[Phrase]) -> Iterator[tuple[dict[str, str], list[Phrase]]]:
    for (_, turn), run in groupby(phrases, lambda phrase: (phrase.paragraph, _turn(phrase))):
        yield turn, list(run)


def _turn(phrase: Phrase) -> dict[str, str]:
    return _filled({**phrase.turn, "who": phrase.who, **_times(phrase)})


def _sentence(phrase: Phrase) -> dict[str, str]:
    return _filled({**phrase.values, **_times(phrase)})


def _times(phrase: Phrase) -> dict[str, str]:
    edges = {"start": phrase.start, "end": phrase.end}
    return {edge: seconds(time) for edge, time in edges.items() if time is not None}


def _filled(values: Mapping[str, str]) -> dict[str, str]:
    return {name: _clean(value) for name, value in values.items() if value.strip()}


def _clean(text: str) -> str:
    """FLEx writes its letters decomposed."""
    return unicodedata.normalize("NFC", one_line(text))


def _paragraphs(phrases: Sequence[Phrase]) -> Iterator[Paragraph]:
    block = ParagraphBuilder()
    for number, (turn, run) in enumerate(_turns(phrases)):
        for phrase in run:
            start = block.position
            block.write(f"{phrase.text or running_text(phrase.words)} ")
            block.mark("s", start, _sentence(phrase))
        if paragraph := block.take(within=(Region("u", number, turn),)):
            yield paragraph


def running_text(words: Sequence[Word]) -> str:
    return "".join(
        word.form + " " * (not is_glued) for word, is_glued in _spaced(words, "")
    ).strip()


def _tokenised(
    fields: Mapping[str, str], phrases: Sequence[Phrase], tokeniser: Tokeniser
) -> Iterator[Document]:
    text = TokenAssembler(fields)
    for turn, run in _turns(phrases):
        text.start("u", turn)
        text.start("p", {})
        for phrase in run:
            yield from text.cut_if_long()
            text.start("s", _sentence(phrase))
            for word, is_glued in _tokens(phrase, tokeniser):
                text.add({"word": _clean(word.form), **_filled(word.attributes())}, is_glued)
            text.end("s")
        text.end("p")
        text.end("u")
    yield from text.finish()


def _tokens(phrase: Phrase, tokeniser: Tokeniser) -> list[tuple[Word, bool]]:
    if phrase.words:
        return _spaced(phrase.words, _clean(phrase.text))
    tokens = tokeniser.tokenise(_clean(phrase.text))
    glued = set(tokens.glued)
    return [(Word(word), place in glued) for place, word in enumerate(tokens.words)]


def _spaced(words: Sequence[Word], text: str) -> list[tuple[Word, bool]]:
    """Each word, and whether no space follows: as in the text, if the words spell it."""
    forms = [_clean(word.form) for word in words]
    if "".join(forms).replace(" ", "") == text.replace(" ", ""):
        glued, place = [], 0
        for form in forms:
            place += len(form)
            glued.append(text[place : place + 1] not in ("", " "))
            place += not glued[-1]
        return list(zip(words, glued, strict=True))
    glued, is_quoted = [False] * len(forms), False
    for place, form in enumerate(forms):
        if any(map(str.isalnum, form)) or not form:
            continue
        opens = form[-1] in _OPENING or (form == '"' and not is_quoted)
        is_quoted ^= form.count('"') % 2 == 1
        if opens:
            glued[place] = place + 1 < len(forms)
        elif place and form[0] in f'{_CLOSING}"':
            glued[place - 1] = True
    return list(zip(words, glued, strict=True))


def apart_from_punctuation(word: Word) -> list[Word]:
    """A word that was cut out at spaces, with the marks at its edges as words of their own.

    A mark that its morphs have too is a letter, like the colon of a long vowel.
    """
    match = _EDGES.fullmatch(word.form)
    assert match
    before, core, after = match.groups()
    if not core:
        return [word]
    last = word.morphs[-1].form if word.morphs else ""
    while after[:1] in (":", "?") and last.endswith(after[0]):
        core, after, last = core + after[0], after[1:], last[:-1]
    for opening, closing in ("()", "[]"):
        if opening in core and after.startswith(closing):
            core, after = core + closing, after[1:]
        elif closing in core and before.endswith(opening):
            before, core = before[:-1], opening + core
    marks = [[Word(mark) for mark in _MARK.findall(edge)] for edge in (before, after)]
    return [*marks[0], replace(word, form=core), *marks[1]]
