"""A corpus's dictionary: kept in the store, and handed to its analyser as a stem list."""

import logging
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import msgspec

from corpusmith.core.errors import UsageError, suggest
from corpusmith.core.files import remove
from corpusmith.core.language import Language
from corpusmith.core.view import Audience
from corpusmith.corpora.service import export
from corpusmith.lexicography.dictionary.entries import DictionaryEntry, Sense, merge
from corpusmith.lexicography.dictionary.export import check_destination, write_dictionary
from corpusmith.lexicography.dictionary.stems import check_entries, stems_of
from corpusmith.lexicography.dictionary.word_lists import read_word_list
from corpusmith.lexicography.service.uncleared_entries import cleared_entries, warn_of_entries
from corpusmith.morphology.grammar.clauses import KEYWORDS
from corpusmith.morphology.grammar.source_files import GRAMMAR_FILE
from corpusmith.morphology.grammar.stems import write_stems
from corpusmith.morphology.load import STEMS_FOLDER, grammar_path
from corpusmith.morphology.service.analysers import corpus_analyser
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

STEM_LIST = f"language/{STEMS_FOLDER}/dictionary.tsv"
_EXAMPLE_LENGTHS = range(5, 26)


@dataclass(frozen=True)
class DictionaryChanges:
    """How many entries an import or an edit added and changed."""

    new: int
    changed: int
    entries: int
    """In the dictionary now."""


def dictionary_entries(workspace: Workspace) -> list[DictionaryEntry]:
    rows = workspace.store.execute("SELECT entry FROM dictionary ORDER BY lemma, class")
    return [msgspec.json.decode(entry, type=DictionaryEntry) for (entry,) in rows]


def find_entries(workspace: Workspace, text: str = "") -> list[DictionaryEntry]:
    """The entries with this text in a spelling or a meaning, in the language's alphabetical order.

    Those that are spelt just so come first.
    """
    lower, key = workspace.language.lower, workspace.language.sort_key()
    wanted = lower(_normalised(text))

    def has_text(entry: DictionaryEntry) -> bool:
        meanings = (t for s in entry.senses for _, t in (*s.all_definitions, *s.translations))
        return any(wanted in lower(each) for each in (*entry.spellings, *meanings))

    def place(entry: DictionaryEntry) -> tuple[bool, bytes]:
        return wanted not in map(lower, entry.spellings), key(entry.lemma)

    return sorted(filter(has_text, dictionary_entries(workspace)), key=place)


def import_word_lists(
    workspace: Workspace, paths: Sequence[Path], encoding: str | None = None
) -> DictionaryChanges:
    """All or nothing. Importing a list again changes nothing."""
    language = workspace.language
    return accept(
        workspace, [e for path in paths for e in read_word_list(path, language, encoding)]
    )


def new_entry(
    lemma: str,
    word_class: str,
    *,
    marks: Iterable[str] = (),
    variants: Iterable[str] = (),
    forms: Iterable[str] = (),
    definition: str = "",
    translation: str = "",
    domain: str = "",
) -> DictionaryEntry:
    """An entry that an editor makes from the corpus, with one sense at most."""
    sense = Sense(definition, (("", translation),) if translation else (), domain)
    senses = (sense,) if sense != Sense() else ()
    return DictionaryEntry(
        lemma, word_class, tuple(marks), tuple(variants), tuple(forms), senses, ("corpus",)
    )


def accept(workspace: Workspace, entries: Iterable[DictionaryEntry]) -> DictionaryChanges:
    """Merge entries into the dictionary. The next build's analyser knows them."""
    normalised = list(map(_normalised_entry, entries))
    check_entries(normalised, _grammar_file(workspace))
    with workspace.store.transaction():
        before = dictionary_entries(workspace)
        after = merge([*before, *normalised])
        _replace(workspace, before, after)
    known = {(entry.lemma, entry.word_class) for entry in before}
    new = sum((entry.lemma, entry.word_class) not in known for entry in after)
    return DictionaryChanges(new, len(set(after).difference(before)) - new, len(after))


def remove_entries(workspace: Workspace, lemma: str, word_class: str = "") -> int:
    """Without a class, every entry of the lemma. Returns their number."""
    lemma = _normalised(lemma)
    with workspace.store.transaction():
        before = dictionary_entries(workspace)
        after = [e for e in before if e.lemma != lemma or word_class not in ("", e.word_class)]
        if len(after) == len(before):
            near = suggest(lemma, {entry.lemma for entry in before})
            hint = near if near.startswith("Did") else ""
            name = f"{lemma} {word_class}".strip()
            raise UsageError(f'The dictionary has no "{name}". {hint}'.strip())
        _replace(workspace, before, after)
    return len(before) - len(after)


def revise_entries(
    workspace: Workspace, revise: Callable[[DictionaryEntry], DictionaryEntry]
) -> None:
    with workspace.store.transaction():
        before = dictionary_entries(workspace)
        if (after := list(map(revise, before))) != before:
            _replace(workspace, before, after)


def add_translations(
    workspace: Workspace, lemma: str, word_class: str, translations: Sequence[tuple[str, str]]
) -> None:
    """Give an entry more translations, each with the code of its language."""
    key = lemma, word_class
    if not translations:
        raise UsageError(f'Tick a translation to add to "{lemma}".')
    if key not in {(entry.lemma, entry.word_class) for entry in dictionary_entries(workspace)}:
        raise UsageError(f'The dictionary has no "{lemma} {word_class}".')

    def revised(entry: DictionaryEntry) -> DictionaryEntry:
        is_meant = (entry.lemma, entry.word_class) == key
        return entry.with_translations(translations) if is_meant else entry

    revise_entries(workspace, revised)


def dismiss(workspace: Workspace, words: Iterable[str], *, undo: bool = False) -> None:
    """Keep words out of the lists of unknown words and of candidates, or let them in again."""
    adding = "INSERT OR IGNORE INTO dismissed_words VALUES (?)"
    sql = "DELETE FROM dismissed_words WHERE word = ?" if undo else adding
    rows = [(workspace.language.lower(_normalised(word)),) for word in words]
    with workspace.store.transaction():
        workspace.store.execute_many(sql, rows)


def dismissed_words(workspace: Workspace) -> frozenset[str]:
    return frozenset(word for (word,) in workspace.store.execute("SELECT * FROM dismissed_words"))


def export_dictionary(
    workspace: Workspace, out: Path, examples: int = 3, audience: Audience = Audience.OWNER
) -> int:
    """Write TEI, LIFT or a table, with up to so many sentences an entry, and count the entries."""
    check_destination(out)
    out = export.check_destination(workspace, out)
    entries = dictionary_entries(workspace)
    if audience is not Audience.OWNER:
        entries = cleared_entries(workspace, entries)
    entries = with_examples(workspace, entries, examples, audience)
    if audience is Audience.OWNER:
        uncleared = set(entries).difference(cleared_entries(workspace, entries))
        warn_of_entries(len(uncleared), "Before you pass it on, export it again with --cleared.")
    write_dictionary(out, entries, workspace.language, workspace.title)
    return len(entries)


def warn_of_own_words(workspace: Workspace) -> None:
    """For a product that takes its words from the analyser, which the dictionary is part of."""
    entries = dictionary_entries(workspace)
    count = len(entries) - len(cleared_entries(workspace, entries))
    warn_of_entries(
        count, 'The analyser has them, until "corpusmith lexicon remove" takes them out.'
    )


def export_word_lists(
    paths: Sequence[Path], out: Path, language: Language, encoding: str | None = None
) -> int:
    """Merge word lists into one dictionary, without a corpus, and count the entries."""
    entries = merge(entry for path in paths for entry in read_word_list(path, language, encoding))
    write_dictionary(out, entries, language, "Dictionary")
    return len(entries)


def with_examples(
    workspace: Workspace, entries: Sequence[DictionaryEntry], most: int, audience: Audience
) -> list[DictionaryEntry]:
    """Add sentences of middling length from the texts that the audience may see now."""
    lower = workspace.language.lower
    found: list[list[str]] = [[] for _ in entries]
    wanting: dict[str, list[int]] = {}
    for number, entry in enumerate(entries):
        for spelling in {*map(lower, entry.spellings)}:
            wanting.setdefault(spelling, []).append(number)
    for sentence, tokens in _sentences(workspace, audience) if most and entries else ():
        for spelling, upos in tokens:
            for number in wanting.get(lower(spelling), ()):
                fits = entries[number].word_class.partition(".")[0] in (upos, "X") or upos == "_"
                if fits and len(found[number]) < most and sentence not in found[number]:
                    found[number].append(sentence)
    return [
        replace(
            entry,
            examples=(*entry.examples, *(s for s in sentences if s not in entry.all_examples)),
        )
        for entry, sentences in zip(entries, found, strict=True)
    ]


def _sentences(
    workspace: Workspace, audience: Audience
) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Each sentence, with its words and lemmas and their parts of speech."""
    for document in export.documents(workspace, audience):
        upos = document.columns.get("upos") or ["_"] * len(document.words)
        columns = [document.columns[name] for name in ("lemma", "word") if name in document.columns]
        for start, end in document.sentences():
            if end - start in _EXAMPLE_LENGTHS:
                tokens = [(column[at], upos[at]) for column in columns for at in range(start, end)]
                yield document.text_between(start, end), tokens


def _normalised_entry(entry: DictionaryEntry) -> DictionaryEntry:
    """As it may have been typed: ``noun`` for ``NOUN``, and a mark without its plus sign."""
    upos, dot, subclass = entry.word_class.partition(".")
    plain = next((at for at, mark in enumerate(entry.marks) if mark in KEYWORDS), len(entry.marks))
    marks = [mark if "=" in mark else f"+{mark.lstrip('+')}" for mark in entry.marks[:plain]]
    return replace(
        entry,
        lemma=_normalised(entry.lemma),
        word_class=upos.upper() + dot + subclass,
        marks=(*marks, *entry.marks[plain:]),
        variants=tuple(map(_normalised, entry.variants)),
        forms=tuple(map(_normalised, entry.forms)),
    )


def _normalised(lemma: str) -> str:
    return unicodedata.normalize("NFC", " ".join(lemma.split()))


def _grammar_file(workspace: Workspace) -> Path | None:
    """The grammar that the stem list goes to."""
    spec = corpus_analyser(workspace)
    paths = filter(None, map(grammar_path, spec.sources if spec else ()))
    return next(paths, None) or workspace.language.data_file(GRAMMAR_FILE)


def _replace(
    workspace: Workspace, before: list[DictionaryEntry], after: list[DictionaryEntry]
) -> None:
    gone = [(entry.lemma, entry.word_class) for entry in set(before).difference(after)]
    workspace.store.execute_many("DELETE FROM dictionary WHERE lemma = ? AND class = ?", gone)
    workspace.store.tables.table("dictionary").insert_all(
        {"lemma": each.lemma, "class": each.word_class, "entry": msgspec.json.encode(each).decode()}
        for each in set(after).difference(before)
    )
    logger.info("The dictionary has %d entries; it had %d", len(after), len(before))
    # Inside the transaction, so that two editors' lists are written in the order of their edits.
    ordered = sorted(after, key=lambda entry: (entry.lemma, entry.word_class))
    if stems := list(stems_of(ordered, _grammar_file(workspace))):
        write_stems(workspace.folder / STEM_LIST, stems)
    else:
        remove(workspace.folder / STEM_LIST)
