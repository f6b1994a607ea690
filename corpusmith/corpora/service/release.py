"""A release: the cleared texts with their conditions applied, and the files that describe them."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.progress import SILENT, Progress
from corpusmith.core.view import Where
from corpusmith.corpora.deposit.datasheet import DATASHEET_FILE, write_datasheet
from corpusmith.corpora.deposit.olac import OLAC_FILE, write_olac
from corpusmith.corpora.service.export import (
    ExportReport,
    check_destination,
    describe,
    open_bundle,
    open_export_set,
    report,
)
from corpusmith.corpora.service.export_texts import ExportSource
from corpusmith.corpora.service.release_facts import ReleaseSource
from corpusmith.corpora.writers.formats import (
    PARALLEL,
    SUFFIXES,
    always_splits,
    as_file_per_text,
    as_one_file,
    check_format,
)
from corpusmith.storage.workspace import Workspace
from corpusmith.text.decoding import read_text

LICENCE_FILE = "LICENCE.txt"

_NOTHING_CLEARED = """\
No text is cleared for release: none is "granted" or "open", or those that are may be shown only \
in concordances. Record permissions with, for example:
  corpusmith rights set DIR granted --where site=example.org
For your own use, "corpusmith export" writes uncleared texts too."""
_NO_LICENCE = (
    "No licence is named for the release as a whole. The rights holders have allowed these texts "
    "to be part of this corpus; ask its publisher before any other use."
)


def release(
    workspace: Workspace,
    out: Path | IO[bytes],
    format: str,
    *,
    where: Where | None = None,
    subcorpus: str | None = None,
    split: bool = False,
    progress: Progress = SILENT,
) -> ExportReport:
    """Write a folder; or a zip archive, if ``out`` ends in .zip or is an open file."""
    check_format(format)
    if isinstance(out, Path):
        out = check_destination(workspace, out)
    settings = workspace.settings.rights
    terms = read_text(workspace.resolve(settings.licence_file)) if settings.licence_file else ""
    with workspace.store.snapshot():
        source = ReleaseSource(workspace, where, subcorpus)
        _check_ready(source, progress)
        with open_export_set(source, progress) as export_set, open_bundle(out) as bundle:
            export_set = replace(export_set, parallel=source.counting(export_set.parallel))
            if split or always_splits(format):
                bundle.add(as_file_per_text(export_set, format))
            else:
                bundle.add(as_one_file(export_set, format, f"corpus{SUFFIXES[format]}"))
            if not source.counts.texts:
                raise CorpusmithError(
                    "There is nothing to release: no whole sentence fits the granted shares."
                )
            bundle.add([(LICENCE_FILE, _licence(source, terms))])
            facts = source.facts(format, has_terms=bool(terms))
            bundle.add([(DATASHEET_FILE, write_datasheet(facts)), (OLAC_FILE, write_olac(facts))])
            bundle.add_manifest({**describe(source, format), **_rights(source)})
        _note_left_out(source, progress, format)
        if source.counts.licences[""] and not (settings.licence or terms):
            progress.note(
                'The release names no licence. Set "licence" under [rights] in corpus.toml.'
            )
        if not workspace.settings.release.creators:
            progress.note(
                'The citation names nobody. Set "creators" under [release] in corpus.toml.'
            )
        return report(source, [out] if isinstance(out, Path) else [])


def _check_ready(source: ExportSource, progress: Progress) -> None:
    unbuilt = source.unbuilt()
    # It cannot be built, and loses no protection: the redaction applies the present pseudonyms.
    if unbuilt and source.workspace.store.is_read_only and not source.changed():
        progress.note(
            f"The corpus is read-only, so its last build is released. A build would annotate "
            f"texts anew: {len(unbuilt):,}."
        )
    elif unbuilt:
        raise CorpusmithError(
            f"{len(unbuilt):,} of the cleared texts have changes that are not built yet, such as "
            'new pseudonyms, corrections or an upgrade. Run "corpusmith build", then release again.'
        )
    if not source.built:
        raise CorpusmithError(_NOTHING_CLEARED)


def _note_left_out(source: ReleaseSource, progress: Progress, format: str) -> None:
    uncleared = sum(1 for _ in source.workspace.texts.kept()) - len(source.built)
    if uncleared and not source.is_selection:
        progress.note(f"Texts left out because they are not cleared for release: {uncleared:,}.")
    # The writers of parallel text tell of their own gaps.
    if format not in PARALLEL and (short := len(source.built) - source.counts.texts):
        progress.note(f"Texts left out because no whole sentence fits their share: {short:,}.")


def _rights(source: ExportSource) -> dict[str, object]:
    counts = source.counts
    return {
        "licence": source.workspace.settings.rights.licence,
        "texts_by_own_licence": {name: n for name, n in sorted(counts.licences.items()) if name},
        "texts_by_condition": dict(sorted(counts.conditions.items())),
    }


def _licence(source: ExportSource, terms: str) -> Iterator[str]:
    workspace, counts = source.workspace, source.counts
    yield f"Terms of use: {workspace.title}\n"
    if name := workspace.settings.rights.licence:
        yield f"\nThis release is made available under: {name}\n"
    elif counts.licences[""] and not terms:
        yield f"\n{_NO_LICENCE}\n"
    own = {name: count for name, count in counts.licences.items() if name}
    for heading, texts_by_name in (
        ("Texts with a licence of their own, which their metadata names, keep it:", own),
        ("Some texts were granted on conditions, which have been applied:", counts.conditions),
    ):
        if texts_by_name:
            yield f"\n{heading}\n"
            yield from (
                f"  {name} (texts: {count:,})\n" for name, count in sorted(texts_by_name.items())
            )
    if terms:
        yield f"\n{terms}"
