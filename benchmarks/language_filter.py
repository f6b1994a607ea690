"""The language filter as the build runs it: whole texts go through the cleaner.

Each language is learned from the UDHR, and judged on running text.
"""

import random
import shutil
import tempfile
from collections import defaultdict
from functools import cache
from operator import eq
from pathlib import Path
from statistics import mean

from common import SHARED

from corpusmith.cleaning.cleaner import Cleaner
from corpusmith.cleaning.langid.filter import LanguageFilter, LanguageFilterConfig
from corpusmith.core.document import Document, Paragraph, Region
from corpusmith.core.language import Language, canonical_code
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.text.decoding import read_lines
from corpusmith.text.normalise import tidy

UDHR = SHARED / "data/languages/udhr"
RUNNING = SHARED / "data/languages/running"
FILTERS = (
    ("tgk", (), ("rus", "kaz", "kir", "mon", "uzb-Cyrl")),
    ("amh", (), ("tir",)),
    ("amh", ("tir",), ("tir",)),
    ("tir", (), ("amh",)),
    ("glv", (), ("gle", "gla", "eng")),
    ("cri", (), ("por", "hat", "eng")),
    ("zul", (), ("xho", "nde")),
    ("zul", ("xho", "nbl"), ("xho", "nde")),
)
PARAGRAPHS = 8


@cache
def lines(code: str) -> list[str]:
    """800 lines or so that are evenly spread. Of an article on one line, the first 60 words."""
    found = [line for line in read_lines(RUNNING / f"{code}.txt.gz") if line.strip()]
    return [" ".join(line.split()[:60]) for line in found[1 :: max(len(found) // 800, 1)]]


def cleaner_for(code: str, neighbours: tuple[str, ...] = (), **settings: bool) -> Cleaner:
    with tempfile.TemporaryDirectory() as name:
        folder, cleaning = Path(name), CleaningSettings(**settings)
        shutil.copy(UDHR / f"{code}.txt", folder / "sample.txt")
        (folder / "neighbours").mkdir()
        for neighbour in neighbours:
            shutil.copy(UDHR / f"{neighbour}.txt", folder / "neighbours")
        language = Language(canonical_code(code), folder)
        config = LanguageFilterConfig.of(language, cleaning)
        return Cleaner(language, cleaning, LanguageFilter(config))


def kept(cleaner: Cleaner, paragraphs: list[str], is_added: bool = False) -> list[bool]:
    """For each paragraph of one text, whether it stays. Its number travels in its region."""
    numbered = [Paragraph(text, within=(Region("div", n),)) for n, text in enumerate(paragraphs)]
    document = cleaner(Document(paragraphs=numbered), is_added).document
    staying = {paragraph.within[0].number for paragraph in document.paragraphs} if document else ()
    return [number in staying for number in range(len(paragraphs))]


def kept_singly(cleaner: Cleaner, texts: list[str], is_added: bool = False) -> float:
    return mean(kept(cleaner, [text], is_added)[0] for text in texts)


def kept_in_texts(cleaner: Cleaner, texts: list[str]) -> float:
    starts = range(0, len(texts), PARAGRAPHS)
    return mean(stays for at in starts for stays in kept(cleaner, texts[at : at + PARAGRAPHS]))


@cache
def shortened(code: str) -> list[str]:
    return [" ".join(line.split()[:5]) for line in lines(code)[::8]]


def every_language() -> None:
    codes = sorted(p.stem for p in UDHR.glob("*.txt") if (RUNNING / f"{p.stem}.txt.gz").exists())
    chance, shares = random.Random(1), defaultdict(dict)
    for code in codes:
        cleaner, own = cleaner_for(code), lines(code)[::4]
        others = [other for other in codes if other[:3] != code[:3]]
        foreign = [chance.choice(lines(chance.choice(others))) for _ in range(100)]
        short = [chance.choice(shortened(chance.choice(others))) for _ in range(100)]
        planted = [[*chance.sample(own, 2), line, *chance.sample(own, 2)] for line in foreign]
        for name, share in {
            "own lines in texts": kept_in_texts(cleaner, own),
            "own lines, each a crawled text": kept_singly(cleaner, own),
            "five own words, crawled": kept_singly(cleaner, shortened(code)),
            "five own words, added": kept_singly(cleaner, shortened(code), is_added=True),
            "a foreign line among own ones": mean(kept(cleaner, text)[2] for text in planted),
            "foreign lines, each a crawled text": kept_singly(cleaner, foreign),
            "five foreign words, added": kept_singly(cleaner, short, is_added=True),
        }.items():
            shares[name][code] = share
    print(f"Kept, in {len(codes)} languages:")
    for name, own_shares in shares.items():
        worst = (max if "foreign" in name else min)(own_shares, key=own_shares.get)
        print(f"  {name}: {mean(own_shares.values()):.1%}, worst {worst} {own_shares[worst]:.1%}")


def close_languages() -> None:
    for code, neighbours, others in FILTERS:
        cleaner = cleaner_for(code, neighbours)
        shares = {each: kept_in_texts(cleaner, lines(each)) for each in (code, *others)}
        given = f"with {', '.join(neighbours)} to reject" if neighbours else "own sample only"
        passed = ", ".join(f"{other} {shares[other]:.1%}" for other in others)
        print(f"{code}, {given}: keeps {shares[code]:.1%}, lets through {passed}")


def code_switching() -> None:
    """Each paragraph has two lines of the corpus language and one of another, in any order."""
    chance = random.Random(1)
    for code, other in (("tur", "eng"), ("hau", "eng"), ("kaz", "rus"), ("hat", "fra")):
        cleaner, right, total = cleaner_for(code, code_switching=True), 0, 0
        for _ in range(150):
            own = [(line, False) for line in chance.sample(lines(code), 2)]
            parts = chance.sample([*own, (chance.choice(lines(other)), True)], 3)
            text = " ".join(tidy(line) for line, _ in parts)
            truth = [is_foreign for line, is_foreign in parts for _ in f"{tidy(line)} "]
            found = [True] * len(truth)
            if document := cleaner(Document(paragraphs=[Paragraph(text)])).document:
                marks = document.paragraphs[0].marks
                found = [any(m.start <= at < m.end for m in marks) for at in range(len(truth))]
            right, total = right + sum(map(eq, truth, found)), total + len(truth)
        print(f"{code} with {other}: {right / total:.1%} of characters are on the right side")


if __name__ == "__main__":
    every_language()
    close_languages()
    code_switching()
