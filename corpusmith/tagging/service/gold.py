"""Reading, verifying and converting files of tagged text.

``columns`` names the columns of a vertical file, and a ``tagset`` is a shipped name or a file.
"""

from collections.abc import Sequence
from pathlib import Path

from corpusmith.core.files import write_atomically
from corpusmith.core.progress import SILENT, Progress
from corpusmith.morphology.tagset import Tagset
from corpusmith.tagging.gold.sentences import converted, read_gold
from corpusmith.tagging.gold.tagsets import load_tagset, shipped_tagsets
from corpusmith.tagging.gold.verify import Verification, verify
from corpusmith.text.conllu import Sentence


def read_gold_files(
    files: Sequence[Path], columns: Sequence[str] | None = None, progress: Progress = SILENT
) -> list[Sentence]:
    return [sentence for file in files for sentence in read_gold(file, columns, progress)]


def verify_file(
    file: Path, tagset: str | None, columns: Sequence[str] | None, progress: Progress = SILENT
) -> Verification:
    return verify(file, load_tagset(tagset) if tagset else None, columns, progress)


def write_mended(verification: Verification, path: Path) -> None:
    write_atomically(path, "".join(f"{line}\n" for line in verification.mended))


def convert_file(
    file: Path,
    tagset: str | None,
    target: str,
    columns: Sequence[str] | None,
    progress: Progress = SILENT,
) -> list[Sentence]:
    """The file's sentences; given its own tagset, with their tags mapped to ``target``."""
    sentences = read_gold(file, columns, progress)
    return converted(sentences, load_tagset(tagset), target.lower(), file) if tagset else sentences


def tagset_named(name: str) -> Tagset:
    return load_tagset(name)


def list_tagsets() -> list[Tagset]:
    return [load_tagset(name) for name in shipped_tagsets()]
