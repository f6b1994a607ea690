"""Strict F1 of the sentence aligner on texts that people aligned, and its time and memory.

Settings were chosen on beads of each set's first half; the second half is held out.
"""

import random
import tempfile
from pathlib import Path

import numpy as np
from common import CORPUSMITH, SHARED, measure

from corpusmith.parallel.sentence_alignment.aligner import align_sentences
from corpusmith.text.decoding import read_lines

DATA = SHARED / "data/parallel/sentence-alignment"
SETS = ["textberg-dev", "magazine-hu-en", "orwell-hu-en", "orwell-ro-en"]


def texts(name):
    return [list(read_lines(DATA / f"{name}.{side}.gz")) for side in ("src", "tgt")]


def bead_in(cells):
    return tuple(tuple(int(number) for number in cell.split(",") if number) for cell in cells)


def gold_beads(name):
    return [bead_in(line.split("\t")) for line in read_lines(DATA / f"{name}.gold")]


def strict_f1(found, gold):
    """Precision is over all beads, and recall over those with two sides, as in Vecalign."""
    pairs = {bead for bead in gold if all(bead)}
    precision = len(set(found) & set(gold)) / len(found)
    recall = len(set(found) & pairs) / len(pairs)
    return 2 * precision * recall / (precision + recall or 1)


def f1_by_half(found, gold):
    """On the first half, the second and the whole."""
    middle = next(bead for bead in gold[len(gold) // 2 :] if all(bead))

    def half(beads, is_late):
        side_of = {bead: 0 if bead[0] else 1 for bead in beads}
        return [bead for bead, at in side_of.items() if (bead[at][0] >= middle[at][0]) == is_late]

    halves = [strict_f1(half(found, late), half(gold, late)) for late in (False, True)]
    return [*halves, strict_f1(found, gold)]


def damaged(pairs, rate, seed=1):
    """Two texts and their beads, from pairs of which some are joined and some lose a side."""
    chance, sides, gold = random.Random(seed), ([], []), []
    pairs = iter(pairs)
    for pair in pairs:
        bead, side, draw = [[pair[0]], [pair[1]]], chance.randrange(2), chance.random()
        if draw < rate / 3:
            bead[side] = []
        elif draw < rate and (second := next(pairs, None)):
            bead = [[pair[0], second[0]], [pair[1], second[1]]]
            bead[side] = [" ".join(bead[side])]
        for text, lines in zip(sides, bead, strict=True):
            text += lines
        ends = zip(map(len, sides), map(len, bead), strict=True)
        gold.append(tuple(tuple(range(end - size, end)) for end, size in ends))
    return *sides, gold


def amharic_pairs():
    rows = read_lines(SHARED / "data/parallel/english-amharic/dev.tsv.gz")
    return [row.split("\t")[1:] for row in rows]


def without(name, source_gap, target_gap):
    """A set with a range of lines taken out of each text."""
    kept, numbers = [], []
    for text, gap in zip(texts(name), (source_gap, target_gap), strict=True):
        lines = [at for at in range(len(text)) if at not in gap]
        kept.append([text[at] for at in lines])
        numbers.append({old: new for new, old in enumerate(lines)})
    gold = []
    for bead in gold_beads(name):
        own, other = (
            tuple(new[at] for at in side if at in new)
            for side, new in zip(bead, numbers, strict=True)
        )
        lone = [((at,), ()) for at in own] + [((), (at,)) for at in other]
        gold += [(own, other)] if own and other else lone
    return *kept, gold


def beads_of(source, target):
    beads = align_sentences(source, target).beads
    return [(tuple(bead.source), tuple(bead.target)) for bead in beads]


def run_command(source, target):
    """The beads, their confidences, and what the whole command cost."""
    with tempfile.TemporaryDirectory() as folder:
        *files, out = (Path(folder, name) for name in ("a", "b", "beads"))
        for file, lines in zip(files, (source, target), strict=True):
            file.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        cost = measure(*CORPUSMITH, "align", "sentences", *files, "--confidence", output=out)
        rows = [line.split("\t") for line in read_lines(out)]
    return [bead_in(row[:2]) for row in rows], [float(row[2]) for row in rows], cost


def verdicts(size):
    """Of passages with their translations, and with other passages, how many get each verdict."""
    chance, accepted = random.Random(size), [[], []]
    for name in SETS:
        (source, target), gold = texts(name), [bead for bead in gold_beads(name) if all(bead)]
        for _ in range(10):
            start = chance.randrange(len(gold) // 2 - size)
            own, other = gold[start : start + size], gold[-start - size - 1 : -start - 1]
            passage = source[own[0][0][0] : own[-1][0][-1] + 1]
            for found, beads in zip(accepted, (own, other), strict=True):
                lines = target[beads[0][1][0] : beads[-1][1][-1] + 1]
                found.append(align_sentences(passage, lines))
    return [
        f"{sum(each.is_translation for each in found)} of {len(found)} "
        f"({sum(each.is_too_short for each in found)} too short to tell)"
        for found in accepted
    ]


def main():
    print(
        "set             tuned on  held out  whole  CPU s  MiB  right if confidence >= 0.9, < 0.9"
    )
    for name in SETS:
        gold, (beads, confidences, cost) = gold_beads(name), run_command(*texts(name))
        right, sure = np.array([*map(set(gold).__contains__, beads)]), np.array(confidences) >= 0.9
        figures = " ".join(f"{figure:8.3f}" for figure in f1_by_half(beads, gold))
        print(
            f"{name:15}{figures} {cost.cpu_seconds:6.1f} {cost.peak_mib:4.0f}  "
            f"{right[sure].mean():.1%} of {sure.sum()}, "
            f"{right[~sure].mean():.1%} of {(~sure).sum()}"
        )
    cost = run_command(*(4 * text for text in texts("orwell-hu-en")))[2]
    print(f"The novel four times over: {cost.cpu_seconds:.1f} CPU s, {cost.peak_mib:.0f} MiB")
    for label, (source, target, gold) in {
        "English-Amharic, a fifth joined or lost": damaged(amharic_pairs()[180:], 0.2),
        "A novel with 1,000 and 600 lines cut": without(
            SETS[3], range(500, 1500), range(4000, 4600)
        ),
    }.items():
        print(f"{label}: {strict_f1(beads_of(source, target), gold):.3f}")
    for size in (5, 20, 100):
        print(
            "Passages of {} beads: {} translations accepted, {} others".format(
                size, *verdicts(size)
            )
        )


if __name__ == "__main__":
    main()
