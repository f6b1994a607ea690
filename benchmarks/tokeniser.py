"""Token and sentence F1 on the treebanks' dev sets, and the tokeniser's speed.

A set's sentences are joined into paragraphs of ten, so that their ends have to be found.
"""

import sys
import time
from itertools import accumulate

from common import SHARED

from corpusmith.core.language import Language, canonical_code
from corpusmith.text.conllu import parse_conllu
from corpusmith.text.decoding import read_lines
from corpusmith.text.tokens.tokeniser import Tokeniser

TARGETS = dict.fromkeys(("tr_imst", "is_modern", "ga_idt", "hu_szeged"), 99.0)
PARAGRAPH = 10


def extents(pieces: list[str]) -> set[tuple[int, int]]:
    """Where each piece lies, counted in characters other than spaces."""
    ends = list(accumulate(len("".join(piece.split())) for piece in pieces))
    return set(zip([0, *ends], ends, strict=False))


def f1(gold: list[str], found: list[str]) -> float:
    return 200 * len(extents(gold) & extents(found)) / (len(gold) + len(found))


def score(path, tokeniser: Tokeniser) -> tuple[float, float]:
    sentences = [list(each.written_tokens()) for each in parse_conllu(read_lines(path), path.name)]
    texts = [
        "".join(token.row.form + " " * token.space_after for token in sentence).strip()
        for sentence in sentences
    ]
    paragraphs = (" ".join(texts[at : at + PARAGRAPH]) for at in range(0, len(texts), PARAGRAPH))
    found = [each.words for paragraph in paragraphs for each in tokeniser.sentences(paragraph)]
    gold_tokens = [token.row.form for sentence in sentences for token in sentence]
    found_tokens = [word for words in found for word in words]
    return f1(gold_tokens, found_tokens), f1(texts, ["".join(words) for words in found])


def main(split: str = "dev") -> None:
    print(f"{'set':22} token F1  target  sentence F1")
    for path in sorted(SHARED.glob(f"data/treebanks/*/{split}.conllu.gz")):
        name = path.parent.name
        tokens, sentences = score(path, Tokeniser(Language(canonical_code(name.split("_")[0]))))
        print(f"{name:22} {tokens:8.2f}  {TARGETS.get(name, ''):>6}  {sentences:11.2f}")
    lines = list(read_lines(SHARED / "data/languages/running/tur.txt.gz"))
    tokeniser, started = Tokeniser(Language("tr")), time.process_time()
    count = sum(tokeniser.sentence_ends(tokeniser.tokenise(line))[-1] for line in lines if line)
    print(f"Unseen Turkish text: {count / (time.process_time() - started):,.0f} tokens a second")


if __name__ == "__main__":
    main(*sys.argv[1:])
