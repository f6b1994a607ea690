"""Entries from a Toolbox or Shoebox dictionary with the markers of the Multi-Dictionary Formatter.

Fields come in a row, and their order shows what belongs together. A headword or subentry starts an
entry. A sense starts at ``sn`` or at a second ``ps``, so both of MDF's hierarchies are read: senses
under parts of speech, and parts of speech under senses. FLEx's export of MDF names a field's
writing system after an underscore, as in ``g_Eng``.
"""

import re
import unicodedata
from collections import Counter
from dataclasses import replace
from pathlib import Path

from corpusmith.core.errors import InputError
from corpusmith.core.language import Language
from corpusmith.lexicography.dictionary.entries import (
    DictionaryEntry,
    EntryNote,
    Etymology,
    Example,
    Sense,
)
from corpusmith.lexicography.dictionary.headwords import DictionaryFile, Headword, Note
from corpusmith.text.alphabets import letters_of
from corpusmith.text.standard_format import marked_lines, read_fields

_HEADWORDS = ("lx", "lex", "le")
_LANGUAGES = {"e": "en", "f": "fr", "n": "x-national", "r": "x-regional"}
"""By a marker's last letter. The file does not say which the national and regional ones are."""
_WRITING_SYSTEMS = {"eng": "en", "fre": "fr", "fra": "fr", "spa": "es", "por": "pt", "rus": "ru"}
"""FLEx's labels are cut from a language's name, and are no codes: ``Mal`` may be Malay."""
_MEANINGS = ("g", "d", "x")
_VARIANTS = ("va", "a")
_FORMS = re.compile(r"sg|pl|rd|pdv|[1-4][sdp]|1[ei]")
_AROUND_A_FORM = "-=~* "
_DOMAINS = ("sd", "is", "th")
_NOTES = {
    "nt": "",
    "na": "anthropology",
    "nd": "discourse",
    "ng": "grammar",
    "np": "phonology",
    "nq": "questions",
    "ns": "sociolinguistics",
    "bb": "bibliography",
    "so": "source",
}
"""With LIFT's names for their kinds."""
_OF_ETYMOLOGY = ("et", "eg", "es", "ec", "bw")
_BOOKKEEPING = ("dt", "hm")
_STYLE = re.compile(r"\|\w+\{([^{}]*)\}|\|[bir](?![a-z]\{)|\b(?:f[vernslbi]|u[cblv]|sc):(?=\S)")


def read_mdf(
    path: Path, language: Language | None, encoding: str | None, note: Note | None
) -> list[DictionaryEntry]:
    file = DictionaryFile(path, language, note)
    lines = marked_lines(path, encoding, file.warn, letters_of(language) if language else "")
    fields = [(marker.lower(), value) for marker, value in read_fields(lines) if marker[0] != "_"]
    head = next((name for name in _HEADWORDS if any(name == m for m, _ in fields)), None)
    if head is None:
        cause = 'no record starts with \\lx. If this is a Toolbox text, it is for "corpusmith add".'
        raise InputError(path, cause)
    records = _Records(head, language.code if language else "", file.left_out)
    for marker, value in fields:
        plain = _STYLE.sub(lambda found: found[1] or "", unicodedata.normalize("NFC", value))
        records.take(marker, " ".join(plain.split()))
    return file.entries(records.headwords())


class _Records:
    def __init__(self, head: str, vernacular: str, left_out: Counter[str]) -> None:
        self._head, self._left_out = head, left_out
        self._languages = {**_LANGUAGES, "v": vernacular}
        self._headwords: list[Headword] = []
        self._minor: list[tuple[Headword, str]] = []
        """Entries that name a main entry."""
        self._reference = ""
        self._has_category = False
        self._first_systems: dict[str, str] = {}
        """By marker, the writing system in which it is read."""

    def headwords(self) -> list[Headword]:
        """A minor entry that has no sense becomes a variant of its main entry."""
        by_lemma = {each.lemma: each for each in reversed(self._headwords)}
        joined = set()
        for minor, name in self._minor:
            main = by_lemma.get(name) or by_lemma.get(name.rstrip("0123456789 "))
            if main and main is not minor and not any(map(_has_meaning, minor.senses)):
                main.variants.append(minor.lemma)
                joined.add(id(minor))
                self._left_out.update(minor.lost_as_variant())
            else:
                self._left_out["\\mn"] += 1
        return [each for each in self._headwords if id(each) not in joined]

    def take(self, marker: str, value: str) -> None:
        if marker == self._head or (marker == "se" and value):
            self._headwords.append(Headword(value, senses=[Sense()]))
            self._reference, self._has_category = "", False
        elif marker == "sn" and self._headwords:
            self._start_sense()
        elif value and marker not in _BOOKKEEPING:
            is_read = self._headwords and self._take_field(marker, value)
            if not is_read:
                self._left_out[f"\\{marker}"] += 1

    def _take_field(self, marker: str, value: str) -> bool:
        name, _, system = marker.partition("_")
        code = _WRITING_SYSTEMS.get(system, system if len(system) in (0, 2) else f"x-{system}")
        if name in _NOTES:
            self._take_note(EntryNote(_NOTES[name], ((code, value),)))
            return True
        if name in _OF_ETYMOLOGY:
            self._take_etymology(name, value, code)
            return True
        if system and name in _MEANINGS:
            return self._take_for_sense(name, value, code)
        if system and name == self._head:
            headword = self._headwords[-1]
            if value.strip(_AROUND_A_FORM) != headword.lemma.strip(_AROUND_A_FORM):
                headword.variants.append(value)
            return True
        if system and name in ("lc", "ps", "xv", *_DOMAINS):
            if self._first_systems.setdefault(name, system) != system:
                return False
            marker = name
        code_of_marker = self._languages.get(marker[1:])
        return self._take_for_entry(marker, value) or self._take_for_sense(
            marker, value, code_of_marker
        )

    def _take_note(self, note: EntryNote) -> None:
        """Before any meaning, a note is on the whole entry."""
        headword = self._headwords[-1]
        if _has_meaning(last := headword.senses[-1]):
            headword.senses[-1] = replace(last, notes=(*last.notes, note))
        else:
            headword.notes.append(note)

    def _take_etymology(self, marker: str, value: str, code: str) -> None:
        """A second form or a second lending language starts another etymology."""
        known = self._headwords[-1].etymologies
        if not known or {"et": known[-1].forms, "bw": known[-1].languages}.get(marker):
            known.append(Etymology("proto"))
        last, text = known[-1], (code, value)
        if marker == "et":
            known[-1] = replace(last, forms=(text,))
        elif marker == "bw":
            known[-1] = replace(last, kind="borrowed", languages=(value,))
        elif marker == "eg":
            known[-1] = replace(last, glosses=(*last.glosses, text))
        else:
            note = EntryNote("comment" if marker == "ec" else "bibliography", (text,))
            known[-1] = replace(last, notes=(*last.notes, note))

    def _start_sense(self) -> None:
        senses = self._headwords[-1].senses
        if _has_meaning(senses[-1]):
            senses.append(Sense(category=senses[-1].category))
        self._has_category = False

    def _take_for_entry(self, marker: str, value: str) -> bool:
        headword = self._headwords[-1]
        if marker == "lc":
            headword.variants.append(headword.lemma)
            headword.lemma = value
        elif marker in _VARIANTS:
            headword.variants += re.split(r"\s*[;,]\s*", value)
        elif _FORMS.fullmatch(marker):
            headword.forms += re.split(r"\s*[;,]\s*", value)
        elif marker == "mn":
            self._minor.append((headword, value))
        elif marker == "rf":
            self._reference = value
        elif marker == "ps":
            last = headword.senses[-1]
            if self._has_category or (last.category and _has_meaning(last)):
                headword.senses.append(Sense())
            headword.senses[-1] = replace(headword.senses[-1], category=value)
            self._has_category = True
        else:
            return False
        return True

    def _take_for_sense(self, marker: str, value: str, code: str | None) -> bool:
        senses = self._headwords[-1].senses
        sense, kind = senses[-1], marker[0]
        if marker in _DOMAINS:
            sense = replace(sense, domain="; ".join(filter(None, (sense.domain, value))))
        elif marker in ("xv", "ex"):
            sense = replace(sense, examples=(*sense.examples, Example(value, (), self._reference)))
            self._reference = ""
        elif code is None:
            return False
        elif kind == "g":
            glosses = ((code, each.strip().replace("_", " ")) for each in value.split(";"))
            sense = replace(
                sense, translations=(*sense.translations, *(g for g in glosses if g[1]))
            )
        elif kind == "d":
            sense = replace(sense, definitions=(*sense.definitions, (code, value)))
        elif kind == "x" and sense.examples:
            *earlier, last = sense.examples
            last = replace(last, translations=(*last.translations, (code, value)))
            sense = replace(sense, examples=(*earlier, last))
        else:
            return False
        senses[-1] = sense
        return True


def _has_meaning(sense: Sense) -> bool:
    return replace(sense, category="") != Sense()
