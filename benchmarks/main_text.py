"""Main text extraction against the gold texts and snippets of the shared pages."""

import json
import re
import subprocess
from collections import Counter
from pathlib import Path
from statistics import mean

from common import CORPUSMITH, SHARED

PAGES = SHARED / "data/pages"


def extract(names: list[str], *options: str, folder: Path = PAGES) -> dict[str, str]:
    command = [*CORPUSMITH, "extract", *options, *names]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=True, encoding="utf-8")
    return {line["path"]: line["text"] for line in map(json.loads, done.stdout.split("\n")[:-1])}


def sequences(text: str) -> Counter[tuple[str, ...]]:
    words = re.findall(r"\w+", text)
    return Counter(tuple(words[start : start + 4]) for start in range(len(words) - 3))


def precision_and_recall(pairs: list[tuple[str, str]]) -> tuple[float, float]:
    """Of four-word sequences, averaged over pairs of a gold text and an extracted one."""
    precisions, recalls = [], []
    for gold, text in pairs:
        wanted, found = sequences(gold), sequences(text)
        shared = (wanted & found).total()
        recalls.append(shared / wanted.total())
        precisions += [shared / found.total()] if found else []
    return mean(precisions), mean(recalls)


def article_f1(gold: dict[str, dict], texts: dict[str, str]) -> float:
    pairs = [(page["text"], texts[name]) for name, page in gold.items() if page["set"] == "aeb"]
    precision, recall = precision_and_recall(pairs)
    return 2 * precision * recall / (precision + recall)


def snippet_f1(gold: dict[str, dict], texts: dict[str, str]) -> float:
    found = mistakes = 0
    for name, page in gold.items():
        if page["set"] == "snippets":
            text = " ".join(texts[name].split())
            present = [" ".join(snippet.split()) in text for snippet in page["with"]]
            found += sum(present)
            mistakes += present.count(False)
            mistakes += sum(" ".join(snippet.split()) in text for snippet in page["without"])
    return 2 * found / (2 * found + mistakes)


def main() -> None:
    gold = json.loads((PAGES / "gold.json").read_text(encoding="utf-8"))
    print("mode      articles  snippets\ntarget    0.970     0.920")
    for mode, options in (("careful", ()), ("fast", ("--fast",))):
        texts = extract(list(gold), *options)
        print(f"{mode:9} {article_f1(gold, texts):.3f}     {snippet_f1(gold, texts):.3f}")


if __name__ == "__main__":
    main()
