"""Learns from the corpus's well-typed texts how to restore the letters that others lack."""

import logging
from collections import Counter
from pathlib import Path

from corpusmith.cleaning.respelling.marks import RESTORED, SUBSTITUTE_LETTERS_FIELD
from corpusmith.cleaning.special_letters import special_letters_of
from corpusmith.core.errors import check_version
from corpusmith.core.files import write_atomically
from corpusmith.core.fingerprint import fingerprint
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_lines

logger = logging.getLogger(__name__)

_VERSION = 1
_COUNTED_TEXTS = 20_000
_COUNTED_WORDS = 5_000_000
"""Only the first texts are counted, so that a large corpus does not count again at each build."""


def spellings_path(workspace: Workspace) -> Path:
    return workspace.models_folder / "spellings.txt"


def read_spellings(path: Path) -> list[str]:
    if not path.is_file():
        return []
    head, *words = read_lines(path)
    check_version(path, int(head.split()[-1]), _VERSION)
    return words


def refresh_spellings(workspace: Workspace) -> bool:
    """Bring the list of spellings up to date; True if marked texts may need cleaning again."""
    store, path = workspace.store, spellings_path(workspace)
    is_marked = "SELECT text FROM fields WHERE name = ?1 AND derived = ?2"
    marked = [text for (text,) in store.execute(is_marked, (SUBSTITUTE_LETTERS_FIELD, RESTORED))]
    if not marked:
        path.unlink(missing_ok=True)
        return False
    sources = store.execute(
        f"""SELECT text, digest FROM results WHERE stage = ?3 AND digest IS NOT NULL
        AND text NOT IN ({is_marked}) ORDER BY text LIMIT ?4""",
        (SUBSTITUTE_LETTERS_FIELD, RESTORED, Stage.CLEAN, _COUNTED_TEXTS),
    ).fetchall()
    lists = [workspace.language.data_file(name) for name in ("words.txt", "sample.txt")]
    inputs = sources, lists, special_letters_of(workspace.language)
    if store.recall("spellings") == fingerprint(inputs, path):
        return False
    words = _learn(workspace, [text for text, _ in sources], [path for path in lists if path])
    changed = words != read_spellings(path)
    logger.info("Learned %d spellings for %d texts with substitutes", len(words), len(marked))
    # The texts first: if the build is killed before the file is written, they are marked again.
    with store.transaction():
        for text in marked if changed else ():
            workspace.texts.invalidate(text, Stage.CLEAN)
    write_atomically(path, "\n".join([f"# version {_VERSION}", *words, ""]))
    store.remember("spellings", fingerprint(inputs, path))
    return changed


def _learn(workspace: Workspace, texts: list[int], lists: list[Path]) -> list[str]:
    from corpusmith.cleaning.respelling.letter_restoration import LetterRestorer, read_word_counts

    language = workspace.language
    restorer = LetterRestorer(special_letters_of(language).stand_ins, language)
    counts: Counter[str] = Counter()
    counted = 0
    for text in texts:
        if counted < _COUNTED_WORDS and (document := workspace.texts.document(text, Stage.CLEAN)):
            words = restorer.count_words(document.text)
            counted += words.total()
            counts.update(words)
    for path in lists:
        counts.update(read_word_counts(path, language))
    return restorer.commonest_spellings(counts)
