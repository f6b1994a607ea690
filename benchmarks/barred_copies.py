"""How well the copies of withdrawn and erased texts are found, and what that costs.

Copies with changed words are planted among real texts in twelve languages; all other matches count
as false. The cost is that of adding a synthetic vertical, withdrawing one text of it, and adding
it again from another folder. The argument is its size in tokens.
"""

import random
import sys
import tempfile
from pathlib import Path

from common import CORPUSMITH, measure
from planted_copies import changed, real_texts
from synthetic import TOKENS, write_vertical

from corpusmith.rights.copies.finder import Finder
from corpusmith.rights.copies.letters import letters_in
from corpusmith.rights.copies.sketch import sketch_of

CHANGED_SHARES = (0.02, 0.05, 0.1, 0.2)


def accuracy(label: str, originals: list[list[str]], is_coarse: bool) -> None:
    def letters(texts):
        return [letters_in("\n".join(lines)) for lines in texts]

    finder = Finder([sketch_of(each, is_coarse) for each in letters(originals)])
    false = sum(
        bool(found - {text}) for text, found in finder.search(enumerate(letters(originals)))
    )
    chance, recalls = random.Random(2), []
    for share in CHANGED_SHARES:
        # At least one word, also of a short text.
        copies = [
            changed(lines, max(share, 1.001 / len(" ".join(lines).split())), chance)
            for lines in originals
        ]
        hits = sum(text in found for text, found in finder.search(enumerate(letters(copies))))
        recalls.append(f"{share:.0%}: {hits / len(copies):.1%}")
    kind = "erased" if is_coarse else "withdrawn"
    print(f"{len(originals):,} {label}, {kind}; found with words changed {', '.join(recalls)}")
    print(f"  taken for a copy of another: {false}")


def cost(folder: Path, tokens: int) -> None:
    corpus, source = folder / "corpus", folder / "old"
    source.mkdir()
    write_vertical(source / "synthetic.vrt", tokens)

    def run(label: str, *arguments: object) -> None:
        print(f"{label}: {measure(*CORPUSMITH, *arguments).cpu_seconds:.1f} CPU seconds")

    measure(*CORPUSMITH, "new", corpus, "--lang", "und")
    run(f"add {tokens:,} tokens", "add", corpus, source)
    run("withdraw a text", "rights", "set", corpus, "withdrawn", "--where", "text=1")
    run("add from another folder", "add", corpus, source.rename(folder / "new"))


if __name__ == "__main__":
    texts = real_texts(random.Random(1))
    sentences = [[lines[0]] for lines in texts if len(lines[0].split()) >= 8]
    for is_coarse in (False, True):
        accuracy("texts", texts, is_coarse)
        accuracy("sentences", sentences, is_coarse)
    with tempfile.TemporaryDirectory() as scratch:
        cost(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else TOKENS)
