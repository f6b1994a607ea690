"""Token and sentence F1 of the learned tokeniser and of the rules, and the time that it takes.

    python benchmarks/segmentation.py [--tuning] [SET...]

Each set's training part is learned, and its dev part scored. With --tuning the last fifth of the
training part is scored instead, and not learned. Sentences are joined five to a paragraph, or ten
for the treebanks that tokeniser.py scores. Speed is that of the first pass over the scored text.
"""

import sys
import time

from common import SHARED
from tokeniser import PARAGRAPH, f1

from corpusmith.core.language import Language, canonical_code
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.segmentation.tokeniser import LearnedTokeniser
from corpusmith.tagging.segmentation.train import learn_segmentation
from corpusmith.text.tokens.tokeniser import Tokeniser

UDPIPE = {
    "th_pud": (82.2, 27.8),
    "yue_hk": (70.3, 86.0),
    "mt_mudt": (100.0, 84.9),
    "vi_vtb": (81.3, 98.5),
    "he_htb": (100.0, 98.6),
    "cop_scriptorium": (100.0, 14.9),
    "hy_armtdp": (99.8, 89.7),
}
"""Token and sentence F1 of UDPipe 1.4 after 30 epochs on the same training parts."""


def text_of(sentence) -> str:
    pieces = (token.row.form + " " * token.space_after for token in sentence.written_tokens())
    return sentence.metadata.get("text") or "".join(pieces).strip()


def score(sentences, tokeniser: Tokeniser, size: int, separator: str) -> tuple[float, float, float]:
    """Token F1, sentence F1, and tokens a CPU second."""
    texts = list(map(text_of, sentences))
    paragraphs = [separator.join(texts[at : at + size]) for at in range(0, len(texts), size)]
    started = time.process_time()
    divided = tokeniser.tokenise_all(paragraphs)
    all_ends = tokeniser.all_sentence_ends(divided)
    seconds = time.process_time() - started
    words = [word for tokens in divided for word in tokens.words]
    found = [
        "".join(tokens.words[start:end])
        for tokens, ends in zip(divided, all_ends, strict=True)
        for start, end in zip([0, *ends], ends, strict=False)
    ]
    gold = [token.row.form for sentence in sentences for token in sentence.written_tokens()]
    return f1(gold, words), f1(texts, found), len(words) / seconds


def report(folder, is_tuning: bool) -> None:
    name, train = folder.name, read_gold(folder / "train.conllu.gz")
    if is_tuning:
        train, scored = train[: len(train) * 4 // 5], train[len(train) * 4 // 5 :]
    else:
        scored = read_gold(folder / "dev.conllu.gz")
    language = Language(canonical_code(name.split("_")[0]))
    layout = (5 if name in UDPIPE else PARAGRAPH, "" if name == "yue_hk" else " ")
    started = time.process_time()
    model = learn_segmentation(train, language)
    seconds = time.process_time() - started
    by_rules = score(scored, Tokeniser(language), *layout)
    learned = score(scored, LearnedTokeniser(language, model), *layout) if model else by_rules
    pairs = (learned[:2], by_rules[:2], UDPIPE.get(name, ()))
    cells = "".join(f"{' '.join(f'{figure:6.2f}' for figure in pair):>16}" for pair in pairs)
    print(f"{name:22}{cells}{seconds:10.1f}{learned[2]:12,.0f}", flush=True)


def main(*arguments: str) -> None:
    names = set(arguments) - {"--tuning"}
    print(
        f"{'tokens, sentences':22}{'learned':>16}{'rules':>16}{'UDPipe':>16}  training    tokens/s"
    )
    for group in ("segmentation", "treebanks"):
        for path in sorted(SHARED.glob(f"data/{group}/*/train.conllu.gz")):
            if not names or names & {group, path.parent.name}:
                report(path.parent, "--tuning" in arguments)


if __name__ == "__main__":
    main(*sys.argv[1:])
