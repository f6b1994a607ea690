"""The one redaction: what is taken out of a cleared text before anyone but its owner sees it.

Releases and the search for visitors both take a text's tokens from ``Redaction.tokens``, and every
field and attribute passes ``Redaction.value``. Both do the same, in this order: mask holders'
contact details, mask addresses that hold a protected name, and replace names. Tokens keep their
number and places, so spans and corpus positions stay as they are.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import accumulate
from urllib.parse import unquote

import regex

from corpusmith.core.document import MISSING, Document
from corpusmith.core.language import Language
from corpusmith.rights.contact_details import ContactDetails
from corpusmith.rights.person_names import address_spellings, compact, mentions, words_of
from corpusmith.rights.pseudonyms.divided_tokens import with_divided_tokens
from corpusmith.rights.pseudonyms.documents import TAGS, is_spoken, names_in_columns
from corpusmith.rights.pseudonyms.enhanced_relations import without_named_relations
from corpusmith.rights.pseudonyms.inflection import NameGrammar, name_grammar
from corpusmith.rights.pseudonyms.name_matcher import Alias, NameMatcher, replaced, stand_ins
from corpusmith.rights.pseudonyms.pseudonymiser import Pseudonymiser
from corpusmith.rights.pseudonyms.treebank_tokens import masked_lines, with_masked_entities
from corpusmith.text.conllu_lines import LINES, PARTS

MASK = "…"
ANONYMOUS = "Anonymous"
_SHORTEST_HANDLE = 5
_NOT_WORDS = (*TAGS, "head", "deprel", "deps")
_UNSPACED = re.compile(r"[\w@#](?:[\w.+%~/:@#=?&-]*\w)?")
_OWN_WORDS = re.compile(
    "word|lemma|[ux]?pos|feats|head|deprel|deps|misc|orig|morphs?|gloss|entry|analysis|line|lang"
    "|translation|literal|transcription|note|ref|who|speaker|start|end|dur|type|desc|form|code|n"
    "|id|title|author|date|genre|source|url|licence|audio|conllu|parts|comment"
)
"""What Corpusmith's own names of attributes are made of: "translation" does not tell of Tran."""
_BETWEEN_WORDS = regex.compile(r"[_-]|(?<=\p{Ll})(?=\p{Lu})", regex.V1)
_ADDRESS = re.compile(r"[@#_]|://|\w\.[^\W\d]{2}")


@dataclass(frozen=True)
class Protected:
    """The people whom one text must not name."""

    stand_ins: tuple[tuple[str, str], ...] = ()
    """Speakers and anonymous authors, each with what stands in the name's place."""
    holders: tuple[str, ...] = ()
    """Those of an anonymous text, who are looked for in fields and addresses."""

    def __or__(self, other: "Protected") -> "Protected":
        """The people of both. One who is in both keeps the first stand-in."""
        names = dict(other.stand_ins) | dict(self.stand_ins)
        return Protected(tuple(names.items()), tuple(sorted({*self.holders, *other.holders})))

    @cached_property
    def names(self) -> list[str]:
        return [name for name in (*dict(self.stand_ins), *self.holders) if name]

    @cached_property
    def words(self) -> frozenset[str]:
        return words_of(self.names)


class Redaction:
    """The redaction of one revision of a corpus. Threads may share it."""

    def __init__(
        self,
        language: Language,
        listed: Pseudonymiser | None,
        holders: Iterable[Mapping[str, str]],
        protected: Callable[[int], Protected],
        has_turns: Callable[[int], bool],
    ) -> None:
        self._language, self._listed = language, listed
        self._contacts = ContactDetails(holders)
        self._protected, self._has_turns = protected, has_turns
        self._matchers = lru_cache(16)(self._stand_in_matchers)
        self._hidden = lru_cache(4096)(self._is_hidden)

    def key(self, text: int, has_turns: bool) -> Hashable | None:
        """All that ``tokens`` depends on besides the text; None if it has nothing to look for."""
        listed = self._list_for(text, lambda: has_turns)
        protected, contacts = self._protected(text), self._contacts.fingerprint
        return (listed, protected, contacts) if listed or protected.names or contacts else None

    def tokens(self, text: int, document: Document) -> Document:
        """A tokenised document with its columns and written tokens redacted; the rest is as it was.

        The list of pseudonyms is applied too: imported annotation, and texts built before the list
        last changed, still have those names. A column whose name is hidden is left out.
        """
        listed = self._list_for(text, lambda: is_spoken(document))
        if not document.words or self.key(text, is_spoken(document)) is None:
            return document
        protected = self._protected(text)
        columns = self._masked_columns(document, _names(protected, listed))
        matchers = [(listed.matcher, False)] if listed else []
        matchers += self._matchers(protected)
        for matcher, any_case in matchers:
            columns = names_in_columns(columns, matcher, any_case)
            columns = {name: _in_values(name, own, matcher) for name, own in columns.items()}
        redacted = replace(document, columns=columns, paragraphs=[])
        redacted = with_divided_tokens(document, redacted, partial(_renamed, matchers))
        redacted = without_named_relations(document, redacted, partial(_has_name, matchers))
        kept = {n: own for n, own in redacted.columns.items() if not self.hides_name(text, n)}
        return replace(redacted, columns=kept)

    def looks_for_names(self, text: int) -> bool:
        return bool(
            self._protected(text).names or self._list_for(text, lambda: self._has_turns(text))
        )

    def hides_name(self, text: int, name: str) -> bool:
        """Whether an attribute is withheld whole, since it is called after a protected person."""
        return not _OWN_WORDS.fullmatch(name) and self._hidden(text, name)

    def _is_hidden(self, text: int, name: str) -> bool:
        words = [word for word in _BETWEEN_WORDS.split(name) if not _OWN_WORDS.fullmatch(word)]
        # With an underscore it is searched as an address is: in any case, and inside words.
        spelt = f"{'_'.join(words)}_{''.join(words)}"
        return self.value(text, spelt) != spelt

    def value(self, text: int, value: str, *, is_quoted: bool = False) -> str:
        """A field or attribute; empty if it would still mention a protected name.

        One that ``is_quoted`` from the text, such as a translation, gets the stand-ins first.
        """
        protected = self._protected(text)
        if not is_quoted and mentions(unquote(value), protected.words):
            return ""
        shown = self._value(value, protected, None)
        if self._listed and text not in self._listed.exempt:
            # Whether a text is spoken takes reading it, so that is asked only where it matters.
            with_list = self._value(value, protected, self._listed)
            if with_list != shown and self._list_for(text, lambda: self._has_turns(text)):
                shown = with_list
        is_named = is_quoted and mentions(unquote(shown), protected.words)
        return "" if is_named else shown

    def _value(self, value: str, protected: Protected, listed: Pseudonymiser | None) -> str:
        value = self._masked_text(_names(protected, listed), value)
        if listed:
            value = listed.matcher.replace(value, any_case=value.islower() and " " not in value)
        for matcher, any_case in self._matchers(protected):
            value = replaced(value, matcher.find(value, any_case))
        return value

    def _masked_text(self, names: tuple[str, ...], text: str) -> str:
        pieces, done = [], 0
        for start, end in sorted(self._secrets(text, names)):
            pieces += [text[done:start], MASK] if start >= done else []
            done = max(done, end)
        return "".join([*pieces, text[done:]])

    def _list_for(self, text: int, has_turns: Callable[[], bool]) -> Pseudonymiser | None:
        listed = self._listed
        if listed is None or text in listed.exempt or (listed.only_spoken and not has_turns()):
            return None
        return listed

    def _masked_columns(
        self, document: Document, names: tuple[str, ...]
    ) -> Mapping[str, Sequence[str]]:
        """A token that has a secret in any of its attributes loses them all, but for its tags."""
        columns = dict(document.columns)
        for name in columns.keys() & {"misc", LINES}:
            columns[name] = with_masked_entities(columns[name], partial(self._masked_text, names))
        wordy = {name: own for name, own in columns.items() if name not in _NOT_WORDS}
        gaps = [" "] * len(document.words)
        for position in document.glued:
            gaps[position] = ""
        places: set[int] = set()
        # The kept lines hold all of "parts", in which any name looks like an address.
        for name in wordy.keys() - ({PARTS} if LINES in wordy else set()):
            values = wordy[name]
            if name != "word":
                # An unknown value is no underscore: that would make an address of a name.
                values = ["|" if value == MISSING else value for value in values]
            pieces = list(map(str.__add__, values, gaps))
            if secrets := list(self._secrets("".join(pieces), names)):
                ends = list(accumulate(map(len, pieces)))
                for start, end in secrets:
                    places.update(range(bisect_right(ends, start), bisect_right(ends, end - 1) + 1))
        if not places:
            return columns
        masked = {
            name: [_masked(name, old) if at in places else old for at, old in enumerate(own)]
            for name, own in wordy.items()
        }
        return {**columns, **masked}

    def _secrets(self, text: str, names: tuple[str, ...]) -> Iterator[tuple[int, int]]:
        """The ranges of contact details, of addresses with a name, and of names run together."""
        yield from self._contacts.find(text)
        if not names:
            return
        parts, wholes = address_spellings(names)
        verdicts: dict[str, bool] = {}
        for found in _UNSPACED.finditer(text):
            word = found[0]
            if word not in verdicts:
                is_address = bool(_ADDRESS.search(word)) and mentions(unquote(word), parts)
                verdicts[word] = is_address or (word.isalnum() and compact(word) in wholes)
            if verdicts[word]:
                yield found.span()

    def _stand_in_matchers(self, protected: Protected) -> list[tuple[NameMatcher, bool]]:
        """Each with whether case is ignored: a full name or a handle needs no capital."""
        names = dict(protected.stand_ins)
        full = [
            Alias(name, word, inflects=False)
            for name, word in names.items()
            if " " in name or (word == ANONYMOUS and _is_handle(name))
        ]
        return [
            (NameMatcher(aliases, self._grammar, self._language), any_case)
            for aliases, any_case in ((full, True), (stand_ins(names), False))
            if aliases
        ]

    @cached_property
    def _grammar(self) -> NameGrammar:
        return name_grammar(self._language)


def _masked(attribute: str, value: str) -> str:
    if value == MISSING:
        return value
    return masked_lines(value, MASK) if attribute == LINES else MASK


def _is_handle(name: str) -> bool:
    """Whether an author signs as "marek77" or "nightowl". Few letters may be a common word."""
    has_digits = any(map(str.isdecimal, name))
    return has_digits or (name.islower() and len(name) >= _SHORTEST_HANDLE)


def _names(protected: Protected, listed: Pseudonymiser | None) -> tuple[str, ...]:
    return (*protected.names, *(listed.names if listed else ()))


def _renamed(matchers: list[tuple[NameMatcher, bool]], words: Sequence[str]) -> Sequence[str]:
    for matcher, any_case in matchers:
        words = names_in_columns({"word": words}, matcher, any_case)["word"]
    return words


def _has_name(matchers: list[tuple[NameMatcher, bool]], text: str) -> bool:
    return any(matcher.find(text, True) for matcher, _ in matchers)


def _in_values(name: str, values: Sequence[str], matcher: NameMatcher) -> Sequence[str]:
    """A gloss or a note may name someone beside any token."""
    if name == "word" or name in _NOT_WORDS:
        return values
    new = {value: matcher.replace(value) for value in set(values)}
    return [new[value] for value in values]
