"""Charts as SVG that needs no other file: bars, or rates over time with their intervals.

Horizontal places are percentages, so that a page can give a chart any width and keep its letters'
size. Colours are attributes, which a page's style sheet may override by the elements' classes.
"""

import math
import re
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

MOST_BARS = 50
_WIDTH, _BAR_HEIGHT, _LONGEST_LABEL = 800, 22, 30
_TOP, _BASE, _HEADROOM = 44, 270, 1.04
_INK, _MARK, _RULE = "#211f1b", "#1d5673", "#d5d0c4"
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Rate(NamedTuple):
    """A period's rate and its interval. ``time`` numbers the periods, so that gaps can be seen."""

    time: int
    label: str
    rate: float
    low: float
    high: float


def bar_chart(title: str, bars: Sequence[tuple[str, float]], total: int, subject: str = "") -> str:
    """The first ``MOST_BARS`` labels and numbers of a list that has ``total`` rows."""
    bars = bars[:MOST_BARS]
    title += f" ({len(bars):,} of {total:,} rows)" * (len(bars) < total)
    return _svg(subject, title, _TOP + _BAR_HEIGHT * len(bars), _bars(bars))


def timeline_chart(title: str, rates: Sequence[Rate], subject: str = "") -> str:
    return _svg(subject, title, _BASE + 30, _timeline(rates))


def _svg(subject: str, title: str, height: int, marks: Iterator[str]) -> str:
    title = f"{_cut(subject, 50)}: {title}" if subject else title
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" class="figure" role="img" width="{_WIDTH}" '
            f'height="{height}" font-family="sans-serif" font-size="12" fill="{_INK}">',
            f"<title>{escaped(title)}</title>",
            '<rect class="ground" width="100%" height="100%" fill="#fff"/>',
            f'<text x="1%" y="18" font-weight="bold">{escaped(title)}</text>',
            *marks,
            "</svg>\n",
        ]
    )


def _bars(bars: Sequence[tuple[str, float]]) -> Iterator[str]:
    numbers = [number for _, number in bars]
    least, most = min([0, *numbers]), max([0, *numbers])
    scale = 58 / (most - least or 1)
    for place, (label, number) in enumerate(bars):
        start, end = (30 + (edge - least) * scale for edge in sorted([0, number]))
        y = _TOP + _BAR_HEIGHT * place
        yield _text(29, y, _cut(label, _LONGEST_LABEL), "end")
        yield (
            f'<rect class="mark" x="{start:.2f}%" y="{y - 11}" width="{end - start:.2f}%" '
            f'height="14" fill="{_MARK}"/>'
        )
        yield _text(end + 1, y, f"{number:,}" if isinstance(number, int) else f"{number:,.2f}")


def _timeline(rates: Sequence[Rate]) -> Iterator[str]:
    """A period with no texts leaves a gap in the line."""
    periods = {row.time: row for row in rates}
    if not periods:
        return
    # One period with a handful of tokens must not flatten the others: an arrow ends its interval.
    highest = max(row.rate for row in periods.values()) or math.inf
    most = min(max(row.high for row in periods.values()), 2 * highest)
    unit = 10 ** math.floor(math.log10(most / 4))
    step = next(unit * size for size in (1, 2, 5, 10) if 4 * unit * size >= most)
    top, first = step * math.ceil(most / step), min(periods)
    span = max(periods) - first + 1

    def x(time: int) -> float:
        return 12 + 85 * (time - first + 0.5) / span

    def y(rate: float) -> float:
        return _BASE - (_BASE - _TOP) * min(rate / top, _HEADROOM)

    for number in range(round(top / step) + 1):
        yield _line("rule", (1, y(number * step)), (99, y(number * step)), f'stroke="{_RULE}"')
        yield _text(1, y(number * step) - 4, f"{number * step:,.10g}")
    labelled = -math.inf
    for time, row in sorted(periods.items()):
        point = x(time), y(row.rate)
        band = f'stroke="{_MARK}" stroke-opacity="0.3" stroke-width="{min(8, 300 / span):.1f}"'
        yield _line("mark", (x(time), y(row.low)), (x(time), y(row.high)), band)
        if row.high > top * _HEADROOM:
            yield _text(x(time), y(row.high) - 2, "\N{UPWARDS ARROW}", "middle")
        if later := periods.get(time + 1):
            yield _line("mark", point, (x(time + 1), y(later.rate)), f'stroke="{_MARK}"')
        yield (
            f'<circle class="mark" cx="{point[0]:.2f}%" cy="{point[1]:.1f}" '
            f'r="{3 if span < 60 else 1.5}" fill="{_MARK}"><title>{row.label}: '
            f"{row.rate:,.2f} ({row.low:,.2f} to {row.high:,.2f})</title></circle>"
        )
        if x(time) - labelled >= 2.4 * len(row.label) + 1:
            labelled = x(time)
            yield _text(labelled, _BASE + 18, row.label, "middle")


def _line(kind: str, start: tuple[float, float], end: tuple[float, float], paint: str) -> str:
    return (
        f'<line class="{kind}" x1="{start[0]:.2f}%" y1="{start[1]:.1f}" '
        f'x2="{end[0]:.2f}%" y2="{end[1]:.1f}" {paint}/>'
    )


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.2f}%" y="{y:.1f}" text-anchor="{anchor}">{escaped(text)}</text>'


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def escaped(text: str) -> str:
    return escape(_NOT_XML.sub("\N{REPLACEMENT CHARACTER}", text))
