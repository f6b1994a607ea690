"""The language filter, learned from the UDHR and scored on running text, a line at a time."""

import shutil
import tempfile
from functools import cache
from pathlib import Path
from statistics import mean

from common import SHARED

from corpusmith.cleaning.langid.filter import LanguageFilter, LanguageFilterConfig
from corpusmith.cleaning.langid.profiles import LanguageProfiles, normalise_for_langid
from corpusmith.cleaning.langid.samples import own_sample
from corpusmith.core.language import Language, canonical_code
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.text.decoding import read_lines

UDHR = SHARED / "data/languages/udhr"
RUNNING = SHARED / "data/languages/running"
FILTERS = (
    ("tgk", (), ("rus", "kaz", "kir", "mon", "uzb-Cyrl"), "keep 98%, let through 1%"),
    ("amh", (), ("tir",), ""),
    ("amh", ("tir",), ("tir",), ""),
    ("tir", (), ("amh",), ""),
    ("glv", (), ("gle", "gla", "eng"), ""),
    ("cri", (), ("por", "hat", "eng"), ""),
    ("zul", (), ("xho", "nde"), ""),
    ("zul", ("xho", "nbl"), ("xho", "nde"), ""),
)


@cache
def lines(code: str) -> list[str]:
    """Every line, or of a long file 2,000 or so that are evenly spread."""
    found = [line for line in read_lines(RUNNING / f"{code}.txt.gz") if line.strip()]
    return found[:: max(len(found) // 2000, 1)]


def config_for(code: str, neighbours: tuple[str, ...], scratch: Path) -> LanguageFilterConfig:
    folder = Path(tempfile.mkdtemp(dir=scratch))
    shutil.copy(UDHR / f"{code}.txt", folder / "sample.txt")
    (folder / "neighbours").mkdir()
    for neighbour in neighbours:
        shutil.copy(UDHR / f"{neighbour}.txt", folder / "neighbours")
    return LanguageFilterConfig.of(Language(canonical_code(code), folder), CleaningSettings())


def identification(scratch: Path) -> None:
    codes = sorted(p.stem for p in UDHR.glob("*.txt") if (RUNNING / f"{p.stem}.txt.gz").exists())
    profiles = LanguageProfiles([own_sample(config_for(code, (), scratch)) for code in codes])
    accuracy = {}
    for number, code in enumerate(codes):
        likelihoods = profiles.likelihoods(
            [normalise_for_langid(line[:360]) for line in lines(code)[::3]]
        )
        accuracy[code] = (likelihoods.refined.argmax(axis=1) == number).mean()
    print(f"Mean accuracy over {len(codes)} languages: {mean(accuracy.values()):.1%} (target 97%)")
    lowest = sorted(accuracy, key=accuracy.get)[:5]
    print("  lowest:", ", ".join(f"{code} {accuracy[code]:.1%}" for code in lowest))


def filtering(scratch: Path) -> None:
    for code, neighbours, others, target in FILTERS:
        language_filter = LanguageFilter(config_for(code, neighbours, scratch))
        kept = {c: mean(v.is_own for v in language_filter.alone(lines(c))) for c in (code, *others)}
        given = f"with {', '.join(neighbours)} to reject" if neighbours else "own sample only"
        passed = ", ".join(f"{other} {kept[other]:.1%}" for other in others)
        line = f"{code}, {given}: keeps {kept[code]:.1%}, lets through {passed}"
        print(f"{line} (target: {target})" if target else line)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        identification(Path(folder))
        filtering(Path(folder))
