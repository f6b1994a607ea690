"""Entries from LIFT, the dictionary format of FLEx, WeSay and The Combine.

The lemma is the citation form, or else the lexical unit, in the corpus's writing system; an affix
keeps the lexical unit, which has its hyphen. FLEx writes a variant as an entry of its own that
points to the main one, and here it joins that one. Subsenses follow their sense. What FLEx
would not print in its main dictionary is left out, since an entry here cannot keep that mark.
"""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from corpusmith.core.language import UNDETERMINED, Language, canonical_code
from corpusmith.lexicography.dictionary import lift_export as traits
from corpusmith.lexicography.dictionary.entries import (
    DictionaryEntry,
    EntryNote,
    Etymology,
    Example,
    Multilingual,
    Sense,
)
from corpusmith.lexicography.dictionary.headwords import DictionaryFile, Headword, Note
from corpusmith.morphology.lexicons.markup import read_xml
from corpusmith.text.alphabets import code_page

_DOMAIN = re.compile(r"semantic[-_]?domain.*|domain-type", re.IGNORECASE)
_INFLECTED = re.compile(r"inflect|plural|past", re.IGNORECASE)
_FORM_FIELD = re.compile(r"plural|singular", re.IGNORECASE)
_NO_SPELLING = re.compile(r"-(?:fonipa|Zxxx|x-audio)", re.IGNORECASE)
_AFFIX = re.compile(r"\A[-=]|[-=]\Z")
_NOT_PUBLISHED, _MAIN_PUBLICATION = "do-not-publish-in", "Main Dictionary"
_READ = {
    "entry": {"lexical-unit", "citation", "variant", "sense", "note", "etymology"},
    "sense": {"grammatical-info", "gloss", "definition", "example", "subsense", "note"},
    "example": {"form", "translation", "note"},
    "note": {"form"},
    "etymology": {"form", "gloss", "field"},
    "variant": {"form"},
}
_READ["subsense"] = _READ["sense"]
_READ_TRAITS = re.compile(
    rf"corpusmith-.*|morph-type|paradigm|{_NOT_PUBLISHED}|{_DOMAIN.pattern}", re.IGNORECASE
)


def read_lift(
    path: Path, language: Language | None, encoding: str | None, note: Note | None
) -> list[DictionaryEntry]:
    file = DictionaryFile(path, language, note)
    root = read_xml(path, encoding or code_page(path, language))
    file.left_out.update("deleted entries" for _ in root.iterfind("entry[@dateDeleted]"))
    elements = [each for each in root.iterfind("entry") if each.get("dateDeleted") is None]
    for element in elements:
        _remove_unpublished_parts(element, file.left_out)
    reader = _Reader(_writing_system(root, language), file.left_out)
    headwords = {element: reader.headword(element) for element in elements}
    by_id = {
        name: headword
        for element, headword in headwords.items()
        for part in element.iter("entry", "sense", "subsense")
        for name in filter(None, (part.get("id"), part.get("guid")))
    }
    for element, headword in list(headwords.items()):
        if _is_unpublished(element):
            file.left_out["entries not to be published"] += 1
            del headwords[element]
        elif reader.join_main_entries(element, headword, by_id) and not any(
            sense != Sense() for sense in headword.senses
        ):
            file.left_out.update(headword.lost_as_variant())
            del headwords[element]
    parts = (part for element in headwords for part in element.iter(*_READ))
    if others := Counter(name for part in parts for name in _traits(part, _NOT_PUBLISHED)):
        named = ", ".join(f'"{name}" ({count:,})' for name, count in others.most_common())
        file.warn(f"what is not to be published in {named} is imported, and loses that mark.")
    return file.entries(headwords.values())


def _is_unpublished(element: etree._Element) -> bool:
    return _MAIN_PUBLICATION in _traits(element, _NOT_PUBLISHED)


def _remove_unpublished_parts(parent: etree._Element, left_out: Counter[str]) -> None:
    for part in list(parent.iterchildren("sense", "subsense", "example")):
        if _is_unpublished(part):
            left_out[f"{part.tag!s}s not to be published"] += 1
            parent.remove(part)
        else:
            _remove_unpublished_parts(part, left_out)


def _writing_system(root: etree._Element, language: Language | None) -> str:
    """That of the language if the file has it, and otherwise that of most headwords."""
    counts = Counter(form.get("lang", "") for form in root.iterfind("entry/lexical-unit/form"))
    wanted = language.code if language else ""

    def merit(code: str) -> tuple[bool, bool, int]:
        is_wanted = bool(re.fullmatch(r"[a-z]{2,3}(-[A-Z][a-z]{3})?", code))
        return (
            not _NO_SPELLING.search(code),
            is_wanted and canonical_code(code) == wanted,
            counts[code],
        )

    return max(counts, key=merit, default="")


class _Reader:
    def __init__(self, writing_system: str, left_out: Counter[str]) -> None:
        self._writing_system = writing_system
        self._left_out = left_out

    def headword(self, entry: etree._Element) -> Headword:
        units = self._spellings(entry.find("lexical-unit"))
        citations = self._spellings(entry.find("citation"))
        is_affix = units and _AFFIX.search(units[0])
        if is_affix:
            self._left_out.update("citation forms of affixes" for _ in citations[:1])
        lemma, *others = (units if is_affix else citations + units) or [""]
        headword = Headword(
            lemma,
            others,
            sources=_traits(entry, traits.SOURCE_TRAIT),
            marks=_traits(entry, traits.MARK_TRAIT),
            word_class="".join(_traits(entry, traits.CLASS_TRAIT)[:1]),
            notes=list(_notes(entry)),
            etymologies=[_etymology(each) for each in entry.iterfind("etymology")],
        )
        for variant in entry.iterfind("variant"):
            own = headword.forms if _traits(variant, "paradigm") else headword.variants
            own.extend(self._spellings(variant))
        headword.senses = [self._sense(each, headword) for each in entry.iter("sense", "subsense")]
        for field in entry.iterfind("field"):
            if _FORM_FIELD.fullmatch(field.get("type", "")):
                headword.forms += self._spellings(field)
        self._left_out.update(_unread(entry))
        return headword

    def join_main_entries(
        self, entry: etree._Element, variant: Headword, by_id: dict[str, Headword]
    ) -> bool:
        """Whether this is a variant of any other entry, which now has its spellings."""
        is_variant = False
        for relation in entry.iterfind("relation"):
            main, kinds = by_id.get(relation.get("ref", "")), _traits(relation, "variant-type")
            is_component = relation.get("type") == "_component-lexeme"
            is_bare = is_component and not (
                variant.senses or _traits(relation, "complex-form-type")
            )
            if main and main is not variant and (kinds or is_bare):
                own = main.forms if any(map(_INFLECTED.search, kinds)) else main.variants
                own.extend((variant.lemma, *variant.variants))
                is_variant = True
            else:
                self._left_out["relation"] += 1
        return is_variant

    def _sense(self, sense: etree._Element, headword: Headword) -> Sense:
        examples = []
        for example in sense.iterfind("example"):
            text, *others = self._spellings(example) or [""]
            self._left_out.update("examples in other writing systems" for _ in others)
            if not text:
                self._left_out["examples with no sentence"] += 1
            elif _traits(example, traits.WHOLE_ENTRY_TRAIT):
                headword.examples.append(text)
            else:
                source = _one_line(example.get("source", ""))
                translations = _texts(example, "translation/form")
                examples.append(Example(text, translations, source, _notes(example)))
        definitions = _texts(sense, "definition/form")
        named = (
            each for each in sense.iterfind("trait") if _DOMAIN.fullmatch(each.get("name", ""))
        )
        categories = (each.get("value", "") for each in sense.iterfind("grammatical-info"))
        return Sense(
            "; ".join(text for code, text in definitions if not code),
            _texts(sense, "gloss"),
            "; ".join(_one_line(each.get("value", "")) for each in named),
            tuple(each for each in definitions if each[0]),
            tuple(examples),
            _one_line(next(categories, "")),
            _notes(sense),
        )

    def _spellings(self, element: etree._Element | None) -> list[str]:
        """The corpus's own first."""
        forms = () if element is None else _texts(element, "form")
        ordered = sorted(forms, key=lambda form: form[0] != self._writing_system)
        kept = [t for c, t in ordered if c == self._writing_system or not _NO_SPELLING.search(c)]
        self._left_out.update(["phonetic forms and recordings"] * (len(forms) - len(kept)))
        return kept


def _notes(element: etree._Element, tag: str = "note") -> tuple[EntryNote, ...]:
    notes = (
        EntryNote(each.get("type", ""), _texts(each, "form")) for each in element.iterfind(tag)
    )
    return tuple(note for note in notes if note.texts)


def _etymology(element: etree._Element) -> Etymology:
    return Etymology(
        element.get("type", ""),
        _one_line(element.get("source", "")),
        _texts(element, "form"),
        _texts(element, "gloss"),
        tuple(_traits(element, traits.LANGUAGE_TRAIT)),
        _notes(element, "field"),
    )


def _unread(element: etree._Element) -> Iterator[str]:
    for child in element.iterchildren("*"):
        tag = str(child.tag)
        if tag in _READ[str(element.tag)]:
            yield from _unread(child) if tag in _READ else ()
        elif tag == "trait":
            name = child.get("name", "")
            is_language = (element.tag, name) == ("etymology", traits.LANGUAGE_TRAIT)
            if not (is_language or _READ_TRAITS.fullmatch(name)):
                yield f'trait "{name}"'
        elif tag == "field":
            if not (
                _FORM_FIELD.fullmatch(name := child.get("type", "")) and element.tag == "entry"
            ):
                yield f'field "{name}"'
        elif (element.tag, tag) != ("entry", "relation"):
            yield tag


def _texts(element: etree._Element, path: str) -> Multilingual:
    found = []
    for form in element.iterfind(path):
        code = form.get("lang", "").strip().replace("_", "-")
        # Before version 0.11, a form held its text directly.
        if text := _one_line(str(form.xpath("string(text | self::*[not(text)])"))):
            found.append(("" if code == UNDETERMINED else code, text))
    return tuple(found)


def _traits(element: etree._Element, name: str) -> list[str]:
    return [each.get("value", "") for each in element.iterfind("trait") if each.get("name") == name]


def _one_line(text: str) -> str:
    return " ".join(text.split())
