"""The metadata of a corpus as visitors and releases see it.

Every value that leaves passes ``PublicMetadata._shown``, whether it is asked for by row, by column
or through ``where``.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property

from corpusmith.core.language import Language
from corpusmith.core.serialisation import unpack_joined
from corpusmith.core.settings.metadata import MetadataSettings
from corpusmith.metadata.fields import Field, declared_fields
from corpusmith.metadata.reader import OwnerMetadata
from corpusmith.metadata.store import default_id
from corpusmith.metadata.transcript_speakers import Voice
from corpusmith.rights.counterparts import Counterpart, Counterparts
from corpusmith.rights.person_names import mentions, names_of, plain_spellings, words_of
from corpusmith.rights.pseudonyms.documents import is_spoken
from corpusmith.rights.pseudonyms.pseudonymiser import Pseudonymiser
from corpusmith.rights.redaction import ANONYMOUS, Protected, Redaction
from corpusmith.rights.resolution import Clearance
from corpusmith.storage.store import Store
from corpusmith.storage.texts import Texts
from corpusmith.text.running_text import running_text

_PERSONAL = re.compile(
    r"(?:^|[\W_])(?:e?mail|phone|telephone|tel|address|contact|path|file|filename|filepath|holder"
    r"|participants?|speakers?|transcriber|scribe|annotator)(?:$|[\W_])",
    re.IGNORECASE,
)
"""Names of fields that files bring along, and that are private unless they are declared."""
_LOCAL_PATH = re.compile(r"""(?:^|[\s"'(=])(?:~?/[^\s/]+/|[a-z]:[\\/]|\\\\\w|file:/)|^/\w""", re.I)
_EMAIL = re.compile(r"[<(]?(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+[>)]?")
_RESPELLING = re.compile("text|.*translit.*")
"""A sentence's attributes that have its names again, inside longer tokens or in other letters."""
_NOBODY = Protected()
_OF_ANY_SPAN = {name: Field(name) for name in ("start", "end", "type", "n", "dur", "desc", "form")}


class PublicMetadata(OwnerMetadata):
    """Metadata without private fields, local paths, e-mail addresses and protected names.

    Protected are the names of a text's speakers, and of its authors and holder if it is to be
    anonymous: ``redaction`` keeps them out of values and tokens alike, and out of the text's
    ``counterparts``. Which texts are seen at all is decided in ``visibility``.
    """

    def __init__(
        self,
        store: Store,
        settings: MetadataSettings,
        clearance: Clearance,
        language: Language,
        pseudonymiser: Pseudonymiser | None,
        counterparts: Counterparts,
    ) -> None:
        super().__init__(store, settings, clearance)
        self._protected_in: dict[int, Protected] = {}
        self._counterparts = counterparts.texts()
        self._metadata_of = {
            other: _protecting(other, own)
            for other, own in counterparts.clearances(clearance).items()
        }
        corpora = self, *self._metadata_of.values()
        details = [one.details for each in corpora for one in each.clearance.holders.values()]
        self.redaction = Redaction(
            language, pseudonymiser, details, self._protected, cache(self._has_turns)
        )

    @cached_property
    def names(self) -> Sequence[str]:
        names = dict.fromkeys(filter(self._may_name_field, self._owner.names))
        if any(rights.licence for rights in self.clearance.known.values()):
            names["licence"] = None
        return [name for name in names if name == "id" or not _is_private(name, self.fields)]

    @cached_property
    def selectable(self) -> Sequence[str]:
        public = [name for name, field in self.fields.items() if not field.private]
        return list(dict.fromkeys([*public, *self.names]))

    def row(self, text: int) -> Mapping[str, str]:
        known = self._owner.row(text)
        names = dict.fromkeys([*known, "licence"])
        shown = {name: self._of_text(text, name, known.get(name, "")) for name in names}
        return {name: value for name, value in shown.items() if value}

    def span_names(self, structure: str) -> Sequence[str]:
        # The withheld ones are named too: their empty values hide a span's own attributes.
        if structure not in ("div", "u"):
            return []
        blank = self.span_row(structure, 0, "")
        extra = ["who"] if structure == "u" else self._identifying_divs
        if structure == "u":
            rows = [(voice.text, {"speaker", *voice.fields}) for voice in self.voices.values()]
        else:
            rows = [(text, set(fields)) for (text, _), fields in self.divs.items()]
        cleared = {name for text, names in rows for name in names if self._may_name(text, name)}
        return list(dict.fromkeys([*sorted(cleared), *blank, *extra]))

    def span_row(self, structure: str, text: int, key: str) -> Mapping[str, str]:
        if structure == "u":
            return self._of_turn(text, key)
        if structure != "div":
            return {}
        fields = self._div_fields
        row = {name: "" for name, field in fields.items() if field.private}
        if self.clearance.of(text).anonymous:
            row.update(dict.fromkeys(self._identifying_divs, ""))
        for name, value in self.divs.get((text, key), {}).items():
            row[name] = self._shown(text, name, value, fields)
        return row

    def span_attributes(
        self, structure: str, text: int, attributes: Mapping[str, str]
    ) -> Mapping[str, str]:
        fields = self._speaker_fields if structure == "u" else self._div_fields
        fields = {**_OF_ANY_SPAN, **fields}
        shown = {
            name: self._shown(text, name, value, fields, is_quoted=True)
            for name, value in attributes.items()
        }
        respelling = list(filter(_RESPELLING.fullmatch, shown)) if structure == "s" else []
        if respelling and self.redaction.looks_for_names(text):
            shown |= dict.fromkeys(respelling, "")
        if "who" in shown:
            shown["who"] = self._of_turn(text, attributes["who"])["who"]
        return {name: value for name, value in shown.items() if value}

    def _may_name_field(self, name: str) -> bool:
        """Even the name of a field that only uncleared texts brought along is theirs."""
        return name in self.fields or any(
            self._may_name(text, name) for text in self._owner.column(name)
        )

    def _may_name(self, text: int, name: str) -> bool:
        return self.clearance.of(text).cleared and not self.redaction.hides_name(text, name)

    def _is_as_stored(self, name: str) -> bool:
        return False

    def _read_column(self, name: str) -> Mapping[int, str]:
        if name not in self.selectable:
            return {}
        known = self._owner.column(name)
        shown = ((text, self._of_text(text, name, known.get(text, ""))) for text in self.texts)
        return {text: value for text, value in shown if value}

    def _of_text(self, text: int, name: str, value: str) -> str:
        if name in ("licence", "licence_url"):
            # A licence that was only detected is no statement about the text.
            confirmed = self.clearance.of(text).licence
            if name == "licence":
                value = confirmed
            elif confirmed != self._owner.detected_licence(text):
                value = ""
        shown = self._shown(text, name, value, self.fields)
        return default_id(text) if name == "id" and not shown else shown

    def _of_turn(self, text: int, who: str) -> Mapping[str, str]:
        fields = self._speaker_fields
        row = {name: "" for name, field in fields.items() if field.private}
        voice = self.voices.get((text, who))
        for name, value in voice.fields.items() if voice else ():
            # Transcripts hold all manner of notes about people, so only declared fields leave.
            row[name] = self._shown(text, name, value, fields) if name in fields else ""
        code = self._code_of(voice) if voice else ""
        return {**row, "who": code, "speaker": code}

    def _shown(
        self, text: int, name: str, value: str, fields: Mapping[str, Field], is_quoted: bool = False
    ) -> str:
        if not value or _is_private(name, fields) or _LOCAL_PATH.search(value):
            return ""
        field = fields.get(name)
        if field is None and self.redaction.hides_name(text, name):
            return ""
        rights = self.clearance.of(text)
        if rights.anonymous and (field is None or field.identifying):
            return ""
        is_in_part = rights.concordance_only or rights.share < 1
        if is_in_part and field is None and not is_quoted and running_text(value):
            # A table's other columns may hold the text again: a lead, a translation, a first draft.
            return ""
        value = _EMAIL.sub("", value).strip() if "@" in value else value
        if field and value in field.values:
            return value
        return self.redaction.value(text, value, is_quoted=is_quoted)

    def _protected(self, text: int) -> Protected:
        protected = self._own_protected(text)
        for other, its_text in self._counterparts.get(text, ()):
            if (theirs := self._metadata_of[other]._own_protected(its_text)) is not _NOBODY:
                protected = theirs if protected is _NOBODY else protected | theirs
        return protected

    def _own_protected(self, text: int) -> Protected:
        rights = self.clearance.of(text)
        if not rights.anonymous and text not in self._voices_of:
            return _NOBODY
        if text not in self._protected_in:
            names = {}
            for voice in self._voices_of.get(text, ()):
                names.update(dict.fromkeys(names_of(voice), self._code_of(voice)))
            if rights.anonymous:
                authors = (*self._authors.get(text, ()), *self._authors_of_parts(text))
                names.update({one: ANONYMOUS for name in authors for one in plain_spellings(name)})
            holders = (rights.holder,) if rights.anonymous else ()
            self._protected_in[text] = Protected(tuple(names.items()), holders)
        return self._protected_in[text]

    def _authors_of_parts(self, text: int) -> Iterator[str]:
        """A forum's posts and an anthology's pieces have authors of their own."""
        if data := Texts(self.store).result(text):
            for spans in unpack_joined(data)[0].spans.values():
                yield from filter(None, (span.attributes.get("author") for span in spans))

    def _has_turns(self, text: int) -> bool:
        if text in self._voices_of:
            return True
        document = Texts(self.store).document(text)
        return document is None or is_spoken(document)

    def _code_of(self, voice: Voice) -> str:
        reveals_name = mentions(voice.code, words_of(names_of(voice)))
        return voice.given_code if reveals_name else voice.code

    @cached_property
    def _owner(self) -> OwnerMetadata:
        return OwnerMetadata(self.store, self.settings, self.clearance)

    @cached_property
    def _div_fields(self) -> Mapping[str, Field]:
        return declared_fields(self.settings, "div")

    @cached_property
    def _identifying_divs(self) -> list[str]:
        return [name for name, field in self._div_fields.items() if field.identifying]

    @cached_property
    def _speaker_fields(self) -> Mapping[str, Field]:
        return declared_fields(self.settings, "speaker")

    @cached_property
    def _voices_of(self) -> Mapping[int, list[Voice]]:
        voices = defaultdict(list)
        for voice in self.voices.values():
            voices[voice.text].append(voice)
        return dict(voices)

    @cached_property
    def _authors(self) -> Mapping[int, list[str]]:
        """Whoever any source has named as an author: clearing the field does not unsay it."""
        authors: dict[int, list[str]] = defaultdict(list)
        sql = "SELECT text, found, derived, given, edited FROM fields WHERE name = 'author'"
        for text, *names in self.store.execute(sql):
            authors[text] += filter(None, names)
        for (text, _), fields in self.divs.items():
            authors[text] += filter(None, [fields.get("author")])
        return dict(authors)


def _protecting(corpus: Counterpart, clearance: Clearance) -> PublicMetadata:
    """Enough of another language's metadata to tell whom its own texts must not name."""
    store, settings = corpus.store, corpus.settings.metadata
    return PublicMetadata(store, settings, clearance, corpus.language, None, Counterparts(store))


def _is_private(name: str, fields: Mapping[str, Field]) -> bool:
    return fields[name].private if name in fields else bool(_PERSONAL.search(name))
