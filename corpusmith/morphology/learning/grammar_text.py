"""Writes what analysed words have shown as a grammar that the engine loads."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from math import log

from corpusmith.core.errors import CorpusmithError
from corpusmith.core.language import UNDETERMINED, Language
from corpusmith.morphology.grammar.clauses import KEYWORDS
from corpusmith.morphology.learning.alignment import Piece
from corpusmith.morphology.learning.morphotactics import STEM, SUFFIX, Morphotactics, Slot
from corpusmith.morphology.learning.templates import vowels_in

_OPEN_CLASS = 0.1
"""A class is open, and its stems are guessed, if it has this share of all stems."""
_LEAST_SHARE = 0.01
"""A rarer use of a spelling is mostly a mistake in the data, and adds a reading to many words."""
_MOST_CHANGES = 40
_NUMBERED = re.compile(r"([A-Z][A-Za-z]*)(\w*)")
_SURE_CONTEXT = 3
"""How often an affix must have been seen for its absence before vowels or consonants to count."""


def grammar_text(seen: Morphotactics, language: Language, least: int = 1) -> str:
    """Orders and affixes that were seen fewer than ``least`` times are left out."""
    if not seen.words:
        raise CorpusmithError("There are no analysed words to make a grammar from.")
    writer = _Writer(seen, least)
    lines = [
        f"# Extracted by program from {seen.words:,} analysed words. The comments give how often",
        "# each thing was seen; the rarer it was, the more it costs.",
        "version 1",
        *([f"language {language.code}"] if language.code != UNDETERMINED else []),
        *([f"letters V {' '.join(writer.vowels)}"] if writer.vowels else []),
        "\n# The order of morphemes: what may come first, and what may follow each.",
        *writer.order(),
        "\n# The affixes. Morphemes that have fused share a gloss, with full stops between them.",
        *writer.affixes(),
        "\n# The alternations seen in affixes, which the tables above spell out.",
        *writer.affix_alternations(),
        "\n# The alternations seen in stems.",
        *writer.stem_alternations(),
        "\n# The stems.",
        *writer.stems(),
    ]
    return "\n".join(lines) + "\n"


class _Writer:
    def __init__(self, seen: Morphotactics, least: int) -> None:
        self._seen = seen
        self._least = least
        self.vowels = vowels_in("".join("".join(stems) for stems in seen.stems.values()).lower())
        self._affixes = _usual_affixes(seen, least)
        self._glosses = {piece.gloss for table in self._affixes.values() for piece in table}

    def order(self) -> Iterator[str]:
        for slot in sorted(self._seen.order, key=lambda slot: slot or ()):
            following = self._seen.order[slot]
            yield f"\nstate after-{_name(slot)}" if slot else "\nstate Start"
            for target, count in following.most_common():
                if count >= self._least:
                    arc = f"-> {_name(target)}" if target else "-> End"
                    yield _line(arc, count, following.total(), "")
        yield "\nstate End final"

    def affixes(self) -> Iterator[str]:
        for slot, table in sorted(self._affixes.items()):
            total = sum(following.total() for following in self._seen.affixes[slot].values())
            yield f"\nstate {_name(slot)}"
            for piece, following in sorted(table.items(), key=lambda row: -row[1].total()):
                after = _name(Slot(slot.side, piece.morphs[-1].label))
                arc = f"{piece.gloss}:{piece.surface} -> after-{after} {_features(piece)}"
                yield _line(
                    arc + self._gate(following), following.total(), total, _underlying(piece)
                )

    def affix_alternations(self) -> Iterator[str]:
        counts: Counter[str] = Counter()
        for table in self._affixes.values():
            for piece, following in table.items():
                if underlying := _underlying(piece):
                    counts[f"{underlying} -> {piece.surface}"] += following.total()
        yield from (
            f"#   {change:<30}{count:>6}" for change, count in counts.most_common() if count > 1
        )

    def stem_alternations(self) -> Iterator[str]:
        changes = sorted(self._seen.changes.items(), key=lambda row: -row[1].total())
        for change, neighbours in changes[:_MOST_CHANGES]:
            glosses = [gloss for gloss, _ in neighbours.most_common(20) if gloss in self._glosses]
            is_plain = (change.old + change.new).isalpha() and change.old not in KEYWORDS
            if neighbours.total() >= max(2, self._least) and glosses and is_plain:
                context = "^_ after" if change.at_start else "_$ before"
                rule = f"rewrite {change.old} -> {change.new} / {context} {'|'.join(glosses)}"
                yield f"{rule} optional if {change.stem_class}  # {neighbours.total()}"

    def stems(self) -> Iterator[str]:
        everything = sum(map(len, self._seen.stems.values()))
        for name, stems in sorted(self._seen.stems.items()):
            state = _name(Slot(STEM, name))
            yield f"\nstate {state}\n  <{name}> -> after-{state}"
            if len(stems) >= _OPEN_CLASS * everything:
                yield f"guess {name} \\p{{L}}{{3,}}"
            by_cost: dict[int, list[str]] = {}
            for stem in sorted(stems):
                by_cost.setdefault(round(log(stems.total() / stems[stem])), []).append(stem)
            for cost, alike in sorted(by_cost.items()):
                yield f"stems {name} cost {cost}"
                # A stem that is spelt like a keyword is taken for one unless it starts its line.
                yield from (f"  {stem}" for stem in alike if stem in KEYWORDS)
                text = " ".join(stem for stem in alike if stem not in KEYWORDS)
                yield from (f"  {row}" for row in textwrap.wrap(text, 96, break_on_hyphens=False))

    def _gate(self, following: Counter[str]) -> str:
        before_vowels = sum(following[vowel] for vowel in self.vowels)
        if not self.vowels or following.total() < _SURE_CONTEXT or following[""]:
            return ""
        return {0: " before !<V>", following.total(): " before <V>"}.get(before_vowels, "")


def _usual_affixes(seen: Morphotactics, least: int) -> dict[Slot, dict[Piece, Counter[str]]]:
    spellings: Counter[tuple[int, str]] = Counter()
    for slot, table in seen.affixes.items():
        for piece, following in table.items():
            spellings[slot.side, piece.surface] += following.total()
    return {
        slot: {
            piece: following
            for piece, following in table.items()
            if following.total() >= max(least, _LEAST_SHARE * spellings[slot.side, piece.surface])
        }
        for slot, table in seen.affixes.items()
    }


def _name(slot: Slot) -> str:
    """One label may be a prefix's and a suffix's, and each needs its own state."""
    if slot.side == STEM:
        return f"{slot.label}-stem"
    return f"{slot.label}-{'suffix' if slot.side == SUFFIX else 'prefix'}"


def _features(piece: Piece) -> str:
    """``SC9`` becomes ``SC=9``, and ``Fut`` becomes ``Fut=Yes``. A repeated one may differ."""
    labels = (_NUMBERED.fullmatch(label) for label in piece.gloss.split("."))
    return " ".join(f"{each[1]}:={each[2] or 'Yes'}" for each in labels if each)


def _underlying(piece: Piece) -> str:
    """Empty if the piece is spelt as its morphs are."""
    texts = [morph.text or "0" for morph in piece.morphs]
    return "" if texts == [piece.surface] else " + ".join(texts)


def _line(arc: str, count: int, total: int, remark: str) -> str:
    return f"  {f'{arc} cost {log(total / count):.1f}':<78} # {count} {remark}".rstrip()
