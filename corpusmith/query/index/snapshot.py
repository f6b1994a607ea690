"""The index as one manifest has it, and the corpus positions of its segments' tokens."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from corpusmith.query.folding import Folding
from corpusmith.query.index.manifest import DamagedIndexError, Manifest, read_manifest
from corpusmith.query.index.segment import Segment
from corpusmith.query.positions import Ints, Mask, bounds_of, joined, rank, run_starts
from corpusmith.query.threads import in_threads, shares

_LEAST_SHARE = 1 << 19


@dataclass(frozen=True, eq=False)
class Placement:
    """Where a segment's texts stand in the corpus. Segments may interleave."""

    starts: Ints
    """The segment's positions at which a run of neighbouring texts starts."""
    shifts: Ints

    def in_corpus(self, positions: Ints) -> Ints:
        if not len(positions):
            return np.empty(0, np.int64)
        moved = np.empty(len(positions), np.int64)

        def move(share: slice) -> None:
            runs = rank(self.starts, positions[share]) - 1 if len(self.shifts) > 1 else 0
            np.add(positions[share], self.shifts[runs], out=moved[share])

        in_threads(move, shares(len(positions), _LEAST_SHARE))
        return moved


class Snapshot:
    """Never changes, and keeps working while builds replace the files under it."""

    def __init__(self, manifest: Manifest, segments: Sequence[Segment]) -> None:
        self.manifest = manifest
        self.segments = segments
        self.folding = Folding(manifest.lower)
        self.live: list[Mask] = [
            ~np.isin(segment.texts, entry.removed)
            for segment, entry in zip(segments, manifest.segments, strict=True)
        ]

    @cached_property
    def placements(self) -> list[Placement]:
        pairs = list(zip(self.segments, self.live, strict=True))
        order = np.argsort(joined([segment.texts[live] for segment, live in pairs]), kind="stable")
        lengths = joined([segment.lengths[live] for segment, live in pairs])
        offsets = np.empty(len(order), np.int64)
        offsets[order] = bounds_of(lengths[order])[:-1]
        placements = []
        for segment, live in pairs:
            starts = segment.bounds[:-1][live]
            shifts, offsets = offsets[: len(starts)] - starts, offsets[len(starts) :]
            runs = run_starts(shifts)
            placements.append(Placement(starts[runs], shifts[runs]))
        return placements


def open_snapshot(folder: Path, known: Snapshot | None = None) -> Snapshot:
    """The index as it is now; ``known`` itself if nothing has changed."""
    manifest = read_manifest(folder)
    while known is None or known.manifest != manifest:
        try:
            return Snapshot(manifest, [Segment(folder / entry.file) for entry in manifest.segments])
        except FileNotFoundError as error:
            # A build may have swapped the manifest, and swept, since it was read.
            earlier, manifest = manifest, read_manifest(folder)
            if manifest == earlier:
                raise DamagedIndexError(error.filename) from None
    return known
