"""Scores as tables, as plain data, and as a plot."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from corpusmith.tagging.glossing.evaluation import GlossScores
from corpusmith.tagging.gold.evaluation import BASELINES, Scores, WordScope, pooled

_KINDS: tuple[WordScope, ...] = ("all", "known", "unknown")
_COLOURS = ("#000000", "#0072b2", "#d55e00")
_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 520, 20, 340


def summary(runs: Sequence[Scores]) -> dict[str, Any]:
    total = pooled(runs)

    def accuracies(name: str) -> dict[str, float | None]:
        values: dict[str, float | None] = {kind: total.accuracy(name, kind) for kind in _KINDS}
        each = [value for run in runs if (value := run.accuracy(name)) is not None]
        values["deviation"] = statistics.stdev(each) if len(each) > 1 else None
        return {kind: value and round(value, 2) for kind, value in values.items()}

    return {
        "folds": len(runs),
        "words": total.words.total(),
        "unknown_words": total.words["unknown"],
        "accuracy": {name: accuracies(name) for name in total.layers},
        "layer": total.layer,
        "baselines": {name: accuracies(name) for name in BASELINES},
        "confusions": [[*pair, count] for pair, count in total.confusions.most_common()],
    }


def describe_scores(runs: Sequence[Scores]) -> str:
    data = summary(runs)
    folds = f" in {len(runs)} folds" if len(runs) > 1 else ""
    share = 100 * data["unknown_words"] / data["words"]
    rows = [["", *_KINDS, *(["deviation"] if folds else [])]]
    for name, values in (data["accuracy"] | data["baselines"]).items():
        label = f"{data['layer']} baseline: {name}" if name in BASELINES else name
        rows.append([label, *(_percent(values[kind]) for kind in rows[0][1:])])
    return "\n".join([f"{data['words']:,} words{folds}, {share:.1f}% unknown", *_aligned(rows)])


def describe_gloss_scores(scores: GlossScores) -> str:
    data = scores.summary()
    rows = [["", *_KINDS]]
    for name, values in (data["accuracy"] | data["baselines"]).items():
        label = f"baseline: {name}" if name in data["baselines"] else name
        rows.append([label, *(_percent(values[kind]) for kind in _KINDS)])
    share = 100 * data["unknown_words"] / max(data["words"], 1)
    heading = f"{data['morphemes']:,} morphemes in {data['words']:,} words, {share:.1f}% unknown"
    return "\n".join([heading, *_aligned(rows)])


def _percent(value: float | None) -> str:
    return "-" if value is None else f"{value:.2f}"


def describe_confusions(runs: Sequence[Scores], most_tags: int = 20) -> str:
    """A row for each right tag, a column for each that the tagger gave; the most confused first."""
    confusions = pooled(runs).confusions
    errors: Counter[str] = Counter()
    for (right, given), count in confusions.items():
        errors.update(dict.fromkeys((right, given), count * (right != given)))
    tags = [tag for tag, _ in errors.most_common(most_tags)]
    rows = [[right, *(str(confusions[right, given] or ".") for given in tags)] for right in tags]
    return "\n".join(_aligned([["right \\ given", *tags], *rows]))


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for label, *cells in rows:
        padded = (cell.rjust(width) for cell, width in zip(cells, widths[1:], strict=True))
        yield "  ".join([label.ljust(widths[0]), *padded])


def plot_curve(runs: Sequence[Scores]) -> str:
    """An SVG plot of accuracy against the number of words trained on."""
    layer, widest = runs[0].layer, max(run.trained_on for run in runs)
    curves = {
        kind: [(run.trained_on, y) for run in runs if (y := run.accuracy(layer, kind)) is not None]
        for kind in _KINDS
    }
    lowest = min(10 * math.floor(min(y for each in curves.values() for _, y in each) / 10), 90)

    def place(words: float, accuracy: float) -> tuple[float, float]:
        x = _LEFT + (_RIGHT - _LEFT) * words / widest
        return round(x, 1), round(_TOP + (_BOTTOM - _TOP) * (100 - accuracy) / (100 - lowest), 1)

    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 390" font-family="sans-serif" '
        'font-size="12">',
        f"<title>Learning curve: {layer.upper()} accuracy in percent</title>",
        '<rect width="640" height="390" fill="white"/>',
        _text((_LEFT + _RIGHT) / 2, _BOTTOM + 40, "words trained on", "middle"),
        f'<text transform="translate(16 180) rotate(-90)" text-anchor="middle">{layer.upper()} '
        "accuracy (%)</text>",
    ]
    for accuracy in range(lowest, 101, 5):
        y = place(0, accuracy)[1]
        parts.append(f'<path d="M{_LEFT} {y}H{_RIGHT}" stroke="#ddd"/>')
        parts.append(_text(_LEFT - 8, y + 4, str(accuracy), "end"))
    for words in range(0, widest + 1, _round_step(widest / 5)):
        parts.append(_text(place(words, lowest)[0], _BOTTOM + 18, f"{words:,}", "middle"))
    for number, (kind, curve) in enumerate(curves.items()):
        points = [place(*point) for point in curve]
        line = " ".join(f"{x},{y}" for x, y in points)
        parts.append(f'<g fill="{_COLOURS[number]}">')
        parts.append(f'<polyline points="{line}" fill="none" stroke="{_COLOURS[number]}"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3"/>' for x, y in points]
        parts += [_text(_RIGHT + 14, _TOP + 4 + 18 * number, f"● {kind} words", "start"), "</g>"]
    return "\n".join([*parts, "</svg>\n"])


def _text(x: float, y: float, text: str, anchor: str) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>'


def _round_step(least: float) -> int:
    power = int(10 ** max(math.floor(math.log10(least)), 0))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
