"""Turns phrases into texts.

A text with glosses keeps its file's words as tokens. One without is left as paragraphs, which the
build tokenises. Either way a phrase is one ``s``, and lies in a turn ``u``, so that
what protects speakers protects these texts too. A phrase with times is a turn of its own.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from corpusmith.core.document import Document, Incoming, Paragraph, Region
from corpusmith.core.language import Language
from corpusmith.corpora.interlinear.phrases import NOTE, TRANSLATION, Phrase, Word, is_glossed
from corpusmith.corpora.interlinear.spacing import clean, running_text, spaced, with_text
from corpusmith.corpora.interlinear.tier_evidence import letters
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.readers.token_assembler import TokenAssembler, in_parts
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.transcripts.turns import seconds, speaker_identity
from corpusmith.text.tokens.tokeniser import Tokeniser


def interlinear_texts(
    source: Source,
    keys: TextKeys,
    fields: Mapping[str, str],
    phrases: Sequence[Phrase],
    speakers: Mapping[str, Mapping[str, str]] | None = None,
    keeps_words: bool = False,
) -> Iterator[Incoming]:
    """The phrases as one text, or as several if they are very many.

    With ``keeps_words``, the words are the tokens even if they have no glosses.
    """
    spoken = [phrase for phrase in phrases if phrase.words or phrase.text.strip()]
    note_wordless(source, phrases)
    fields = {name: value for name, value in fields.items() if value}
    if keeps_words or is_glossed(spoken):
        documents = _tokenised(fields, spoken, _tokeniser(source.options.language))
    else:
        documents = in_parts(fields, _paragraphs(spoken))
    heard = dict.fromkeys(phrase.who for phrase in spoken if phrase.who)
    described = {who: (speakers or {}).get(who, speaker_identity(who)) for who in heard}
    for document in documents:
        needs_tags = document.columns.keys().isdisjoint(("lemma", "upos", "xpos"))
        incoming = keys.incoming(document, spoken=True)
        yield replace(incoming, speakers=described, needs_tags=needs_tags)


def note_wordless(source: Source, phrases: Sequence[Phrase]) -> None:
    wordless = (phrase for phrase in phrases if not (phrase.words or phrase.text.strip()))
    if lost := sum(bool(phrase.values.keys() & {TRANSLATION, NOTE}) for phrase in wordless):
        source.note_each(f"sentences left out with a translation or note, but no words: {lost}.")


@lru_cache(2)
def _tokeniser(language: Language | None) -> Tokeniser:
    return Tokeniser(language or Language("und"))


def _turns(phrases: Sequence[Phrase]) -> Iterator[tuple[dict[str, str], list[Phrase]]]:
    for (_, turn), run in groupby(phrases, lambda phrase: (phrase.paragraph, _turn(phrase))):
        yield turn, list(run)


def _turn(phrase: Phrase) -> dict[str, str]:
    return _filled({**phrase.turn, "who": phrase.who, **_times(phrase)})


def sentence_attributes(phrase: Phrase) -> dict[str, str]:
    return _filled({**phrase.values, **_times(phrase)})


def _times(phrase: Phrase) -> dict[str, str]:
    edges = {"start": phrase.start, "end": phrase.end}
    return {edge: seconds(time) for edge, time in edges.items() if time is not None}


def _filled(values: Mapping[str, str]) -> dict[str, str]:
    return {name: clean(value) for name, value in values.items() if value.strip()}


def _paragraphs(phrases: Sequence[Phrase]) -> Iterator[Paragraph]:
    block = ParagraphBuilder()
    for number, (turn, run) in enumerate(_turns(phrases)):
        for phrase in run:
            start = block.position
            block.write(f"{phrase.text or running_text(phrase.words)} ")
            block.mark("s", start, sentence_attributes(phrase))
        if paragraph := block.take(within=(Region("u", number, turn),)):
            yield paragraph


def _tokenised(
    fields: Mapping[str, str], phrases: Sequence[Phrase], tokeniser: Tokeniser
) -> Iterator[Document]:
    text = TokenAssembler(fields)
    for turn, run in _turns(phrases):
        text.start("u", turn)
        text.start("p", {})
        for phrase in run:
            yield from text.cut_if_long()
            tokens, sentence = _tokens(phrase, tokeniser), sentence_attributes(phrase)
            if phrase.text and letters(phrase.text) != letters("".join(w.form for w, _ in tokens)):
                sentence.setdefault("transcription", clean(phrase.text))
            text.start("s", sentence)
            for word, is_glued in tokens:
                text.add({"word": clean(word.form), **_filled(word.attributes())}, is_glued)
            text.end("s")
        text.end("p")
        text.end("u")
    yield from text.finish()


def _tokens(phrase: Phrase, tokeniser: Tokeniser) -> list[tuple[Word, bool]]:
    if phrase.words:
        return spaced(with_text(phrase.words, clean(phrase.text)), clean(phrase.text))
    tokens = tokeniser.tokenise(clean(phrase.text))
    glued = set(tokens.glued)
    return [(Word(word), place in glued) for place, word in enumerate(tokens.words)]
