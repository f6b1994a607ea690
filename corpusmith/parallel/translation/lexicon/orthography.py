"""How a language's words are set down in a sentence: clitics, contractions, spaces and capitals."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path

import regex

from corpusmith.cleaning.respelling.rules import SpellingRules
from corpusmith.core.language import Language
from corpusmith.parallel.translation.lexicon.class_files import ClassFile, Script
from corpusmith.parallel.translation.lexicon.inflection import romanisation_of
from corpusmith.text.normalise import search_key
from corpusmith.text.tokens.tokeniser import Tokeniser

_CLOSING = regex.compile(r"[\p{Pe}\p{Pf}\p{Terminal_Punctuation}%]+")
_OPENING = regex.compile(r"[\p{Ps}\p{Pi}]+")
_LATIN_WORD = regex.compile(r"\p{Latin}+")


class Orthography:
    """Divides sentences into the lexicon's words, and joins such words into sentences."""

    def __init__(self, language: Language, files: Sequence[tuple[Path, ClassFile]] = ()) -> None:
        self._language = language
        self._tokeniser = Tokeniser(language)
        self._clitics = tuple(clitic for _, file in files for clitic in file.clitics.split())
        self._sandhi = [rule for _, file in files for rule in file.sandhi]
        self._contractions = {
            short: full.split() for _, file in files for short, full in file.contractions.items()
        }
        scripts = [(path, file.script) for path, file in files if file.script]
        self._script_file, self._script = scripts[-1] if scripts else (Path(), Script())

    def sentences(self, text: str) -> Iterator[str]:
        for line in text.splitlines():
            for tokens in self._tokeniser.sentences(line):
                glued = set(tokens.glued)
                spaced = (word + " " * (at not in glued) for at, word in enumerate(tokens.words))
                yield "".join(spaced).strip()

    def tokens(self, sentence: str) -> list[str]:
        """As a corpus has them."""
        return self._tokeniser.tokenise(sentence).words

    def words(self, sentence: str) -> list[str]:
        """As the lexicon has them."""
        words: list[str] = []
        for token in self.tokens(search_key(sentence)):
            clitic = next((each for each in self._clitics if token[1:].endswith(each)), "")
            if (full := self._contractions.get(self._language.lower(token))) is not None:
                words += full
            elif clitic:
                words += [token.removesuffix(clitic), clitic]
            else:
                words.append(token)
        return words

    def write(self, words: Sequence[str]) -> str:
        return self._language.capitalise("".join(self.spaced(words)))

    def spaced(self, words: Sequence[str]) -> list[str]:
        """Each word as it is spelled beside its neighbours, after the space that it needs."""
        written, in_quotes, is_glued = [], False, True
        for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
            is_quote = word == '"'
            in_quotes ^= is_quote
            closes = not in_quotes if is_quote else _CLOSING.fullmatch(word)
            space = "" if is_glued or closes or word in self._clitics else " "
            written.append(space + self._respelled(before, word, after))
            is_glued = in_quotes if is_quote else bool(_OPENING.fullmatch(word))
        return written

    def foreign_name(self, word: str) -> str | None:
        """A word in Latin letters as it would be written in this script, if there are rules."""
        if not (self._script.names and _LATIN_WORD.fullmatch(word)):
            return None
        return romanisation_of(self._script).undo(self._name_rules(word.lower()))

    @cached_property
    def _name_rules(self) -> SpellingRules:
        return SpellingRules(self._script_file.parent / self._script.names, self._language)

    def _respelled(self, before: str, word: str, after: str) -> str:
        for rule in self._sandhi:
            starts, ends = (tuple(each.split()) or ("",) for each in (rule.before, rule.after))
            if rule.word == word and after.lower().startswith(starts) and before.endswith(ends):
                return rule.becomes
        return word
