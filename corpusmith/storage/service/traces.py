"""What other parts of a corpus say of texts that are being erased.

Rows that belong to a text go with it, by the store's foreign keys. But a subcorpus's conditions, a
holder's covers, letters and notes, and the dictionary can quote its fields and words. A value that
a remaining text has too is that text's, and is left alone.
"""

import json
import re
from collections.abc import Collection, Iterator, Mapping, Set
from functools import cached_property
from pathlib import Path

from corpusmith.core.document import Document
from corpusmith.core.errors import CorpusmithError
from corpusmith.core.view import Audience
from corpusmith.lexicography.service import dictionary
from corpusmith.metadata.filters import select
from corpusmith.metadata.store import path_column
from corpusmith.query.service.searcher import Searcher, definitions
from corpusmith.rights.copies.sketch import GUESSABLE
from corpusmith.rights.person_names import compact
from corpusmith.rights.service.copies import contents_of
from corpusmith.rights.service.erased_texts import clear_holders, holders_left
from corpusmith.rights.service.pseudonyms import list_names
from corpusmith.rights.service.recordings import MEDIA_TYPES
from corpusmith.rights.service.views import uncached_metadata
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_lines
from corpusmith.text.tokens.rules import ABBREVIATIONS_FILE

_WORD = re.compile(r"\w+")
_VALUES = """
    WITH chosen AS (SELECT id FROM texts WHERE (id IN (SELECT value FROM json_each(?1))) = ?2)
    SELECT name, said.value FROM fields, json_each(json_array(found, derived, given, edited)) said
    WHERE text IN chosen
    UNION SELECT name, value FROM text_cells WHERE kind <> 'rights' AND text IN chosen
    UNION SELECT 'who', who FROM voices WHERE text IN chosen
    UNION SELECT said.key, said.value FROM voices, json_each(found) said WHERE text IN chosen
    UNION SELECT 'path', iif(file <> '', file, key) FROM texts WHERE id IN chosen
    UNION SELECT name, said.value FROM changes, json_each(json_array(old, new, shown)) said
    WHERE ?2 AND kind <> 'rights' AND text IN chosen
"""
_STAYING_QUERIES = """
    SELECT name, options FROM saved_queries LEFT JOIN saved_query_texts ON query = id GROUP BY id
    HAVING NOT count(text) OR max(text NOT IN (SELECT value FROM json_each(?))) ORDER BY name
"""


class Traces:
    """Make and use it while the texts are still in the store."""

    def __init__(self, workspace: Workspace, texts: Collection[int]) -> None:
        self._workspace, self._texts = workspace, set(texts)

    def remove(self) -> None:
        """The caller holds a transaction, and erases the texts in it."""
        workspace = self._workspace
        clear_holders(workspace.store, self._own_values)
        for name, conditions in self._changed_subcorpora.items():
            if all(conditions.values()):
                sql = "UPDATE subcorpora SET conditions = ? WHERE name = ?"
                workspace.store.execute(sql, (json.dumps(conditions), name))
            else:
                workspace.store.execute("DELETE FROM subcorpora WHERE name = ?", (name,))
        dictionary.dismiss(workspace, self._own(dictionary.dismissed_words(workspace)), undo=True)
        dictionary.revise_entries(
            workspace, lambda entry: entry.keeping_examples(self._is_unquoted)
        )

    def lost_subcorpora(self) -> list[str]:
        """Those that only these texts could ever be in."""
        changed = self._changed_subcorpora.items()
        return [name for name, conditions in changed if not all(conditions.values())]

    def remains(self) -> Iterator[str]:
        """What is the owner's own work or evidence, and so stays although it tells of the texts."""
        workspace = self._workspace
        clearance = uncached_metadata(workspace).clearance
        yield from holders_left(clearance, self._texts, self._own_values)
        lemmas = [entry.lemma for entry in dictionary.dictionary_entries(workspace)]
        learned = workspace.folder / "language" / ABBREVIATIONS_FILE
        listed = read_lines(learned) if learned.is_file() else ()
        for place, words in (
            ("the dictionary", lemmas),
            ("the list of pseudonyms", [alias.name for alias in list_names(workspace, {})]),
            (f"language/{learned.name}", [line for line in listed if not line.startswith("#")]),
        ):
            if own := self._own(words):
                yield f"words in {place} that no other text has: {', '.join(own)}"
        if queries := self._saved_queries():
            yield f"saved queries with a word or value that no other text has: {', '.join(queries)}"
        if short := self._guessable():
            yield (
                f"the digests of texts with under {GUESSABLE} letters, which someone with the "
                f"folder could find by trying wordings: {short:,}"
            )
        yield from (f"the file {path}, which you put there" for path in self._files_inside())
        if model := workspace.settings.tagging.model:
            yield f"the tagger {model}, if it learned from these texts: train it again"

    def _saved_queries(self) -> list[str]:
        """Those that stay. One with hits in none but these texts goes with them."""
        staying = self._workspace.store.execute(_STAYING_QUERIES, (json.dumps(list(self._texts)),))
        saved = {name: json.loads(options) for name, options in staying}
        quoting = self._own([options["q"] for options in saved.values()])
        return [
            name
            for name, options in saved.items()
            if options["q"] in quoting
            or any(
                value in self._own_values.get(field, ())
                for field, _, value in (pair.partition("=") for pair in options.get("where", ()))
            )
        ]

    def _guessable(self) -> int:
        contents = contents_of(self._workspace)
        return sum(
            any(len(form) < GUESSABLE for form in contents.forms(text)) for text in self._texts
        )

    @cached_property
    def _own_values(self) -> Mapping[str, Set[str]]:
        """By field, the values that these texts have or had, and that no other has."""
        store, texts = self._workspace.store, json.dumps(list(self._texts))
        own = set(store.execute(_VALUES, (texts, True)))
        own.difference_update(store.execute(_VALUES, (texts, False)))
        fields = uncached_metadata(self._workspace).fields
        values: dict[str, set[str]] = {}
        for name, value in own:
            if value and not (name in fields and value in fields[name].values):
                values.setdefault(name, set()).add(value)
        return values

    @cached_property
    def _changed_subcorpora(self) -> dict[str, dict[str, list[str]]]:
        changed = {}
        for name, conditions in definitions(self._workspace).items():
            kept = {
                field: [value for value in values if not self._selects_only_these(field, value)]
                for field, values in conditions.items()
            }
            if kept != conditions:
                changed[name] = kept
        return changed

    def _selects_only_these(self, field: str, value: str) -> bool:
        if not compact(value) or compact(value) not in self._said:
            return False
        metadata = uncached_metadata(self._workspace)
        if field in ("rights", "status", "holder") and metadata.is_pseudo_field(field):
            return False
        if field in metadata.fields and value in metadata.fields[field].values:
            return False
        if field in metadata.selectable:
            return set(select(metadata, metadata.texts, ((field, (value,)),))) <= self._texts
        try:
            context = Searcher(self._workspace).context(Audience.OWNER, {field: value})
        except CorpusmithError:
            return True
        return context.coverage().keys() <= self._texts

    @cached_property
    def _said(self) -> str:
        """The texts' own values and their spans' attributes, in compact form."""
        values = {value for own in self._own_values.values() for value in own}
        for document in self._documents(self._texts):
            spans = (span for own in document.spans.values() for span in own)
            values.update(value for span in spans for value in span.attributes.values())
        return " ".join(map(compact, values))

    @cached_property
    def _running_text(self) -> str:
        return " ".join(compact(document.text) for document in self._documents(self._texts))

    def _is_unquoted(self, example: str) -> bool:
        return (compact(example) or "-") not in self._running_text

    def _own(self, entries: Collection[str]) -> list[str]:
        """The entries with a word that only these texts have. Others are read only as needed."""
        words = {entry: set(_WORD.findall(entry.casefold())) for entry in entries}
        own: set[str] = set()
        for document in self._documents(self._texts) if words else ():
            own |= _words_of(document)
        own &= set().union(*words.values())
        others = (text for (text,) in self._workspace.store.execute("SELECT id FROM texts"))
        for document in self._documents(set(others) - self._texts) if own else ():
            if not (own := own - _words_of(document)):
                break
        return sorted(entry for entry in entries if words[entry] & own)

    def _documents(self, texts: Collection[int]) -> Iterator[Document]:
        """Each text as it was first read, and as it was built."""
        for text in texts:
            for stage in (Stage.EXTRACT, Stage.ANNOTATE):
                if document := self._workspace.texts.document(text, stage):
                    yield document

    def _files_inside(self) -> list[str]:
        """Added files and recordings that lie in the corpus folder."""
        workspace, metadata = self._workspace, uncached_metadata(self._workspace)
        added, audio = path_column(workspace.store), metadata.column("audio")
        recordings = workspace.resolve(workspace.settings.web.audio_folder)
        paths = {Path(added[text]) for text in self._texts if text in added}
        for name in {audio[text] for text in self._texts if text in audio}:
            paths.update(recordings / f"{name}{suffix}" for suffix in ("", *MEDIA_TYPES))
        inside = (path for path in paths if path.is_relative_to(workspace.folder))
        staying = (path for path in inside if not path.is_relative_to(workspace.uploads_folder))
        return sorted(str(path) for path in staying if path.is_file())


def _words_of(document: Document) -> set[str]:
    lemmas = " ".join(document.columns.get("lemma", ()))
    return set(_WORD.findall(f"{document.text} {lemmas}".casefold()))
