"""Token and sentence F1 of the learned tokeniser and of the rules, and the time that it takes.

    python benchmarks/segmentation.py [--tuning] [SET...]

Each set's training part is learned, and its dev part scored. With --tuning the last fifth of the
training part is scored instead, and not learned. Sentences are joined five to a paragraph, or ten
for the treebanks that tokeniser.py scores. The set "speed" times running text, each sentence once
and with nothing cached. The set "words" trains whole taggers, and scores their syntactic words.
"""

import json
import sys
import time
from collections import Counter

from common import SHARED
from tokeniser import PARAGRAPH, f1

from corpusmith.core.language import Language, canonical_code
from corpusmith.tagging.gold.sentences import read_gold
from corpusmith.tagging.model.labeller import ModelLabeller
from corpusmith.tagging.segmentation.tokeniser import LearnedTokeniser
from corpusmith.tagging.segmentation.train import learn_segmentation
from corpusmith.tagging.training_config import TrainingConfig
from corpusmith.text.decoding import read_lines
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


def score(sentences, tokeniser: Tokeniser, size: int, separator: str) -> tuple[float, float]:
    """Token F1 and sentence F1."""
    texts = list(map(text_of, sentences))
    paragraphs = [separator.join(texts[at : at + size]) for at in range(0, len(texts), size)]
    divided = tokeniser.tokenise_all(paragraphs)
    all_ends = tokeniser.all_sentence_ends(divided)
    words = [word for tokens in divided for word in tokens.words]
    found = [
        "".join(tokens.words[start:end])
        for tokens, ends in zip(divided, all_ends, strict=True)
        for start, end in zip([0, *ends], ends, strict=False)
    ]
    gold = [token.row.form for sentence in sentences for token in sentence.written_tokens()]
    return f1(gold, words), f1(texts, found)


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
    pairs = (learned, by_rules, UDPIPE.get(name, ()))
    cells = "".join(f"{' '.join(f'{figure:6.2f}' for figure in pair):>16}" for pair in pairs)
    print(f"{name:22}{cells}{seconds:10.1f}", flush=True)


def speed(name: str, lines: list[str]) -> None:
    """The best of three runs, each with a new tokeniser."""
    language = Language(name.split("_")[0])
    (path,) = SHARED.glob(f"data/*/{name}/train.conllu.gz")
    model = learn_segmentation(read_gold(path), language)
    learned = max(tokens_a_second(LearnedTokeniser(language, model), lines) for _ in range(3))
    by_rules = max(tokens_a_second(Tokeniser(language), lines) for _ in range(3))
    print(f"{name:22}{learned:10,.0f} tokens a CPU second; the rules alone {by_rules:,.0f}")


def tokens_a_second(tokeniser: Tokeniser, lines: list[str]) -> float:
    started = time.process_time()
    all_ends = tokeniser.all_sentence_ends(tokeniser.tokenise_all(lines))
    return sum(ends[-1] for ends in all_ends if ends) / (time.process_time() - started)


def speeds() -> None:
    articles = map(json.loads, read_lines(SHARED / "data/languages/articles/tha.jsonl.gz"))
    speed("th_pud", [line for article in articles for line in article["text"].splitlines()])
    for name, code in (("tr_imst", "tur"), ("ga_idt", "gle")):
        speed(name, list(read_lines(SHARED / f"data/languages/running/{code}.txt.gz")))
    for name in ("mt_mudt", "vi_vtb"):
        files = sorted(SHARED.glob(f"data/segmentation/{name}/*.conllu.gz"))
        speed(name, [text_of(sentence) for file in files for sentence in read_gold(file)])


def words(name: str) -> None:
    """F1 over the forms of the words in each given token of the dev part."""
    folder = SHARED / "data/segmentation" / name
    config, train = TrainingConfig(Language("und")), read_gold(folder / "train.conllu.gz")
    labeller = ModelLabeller(config.with_segmentation(config.train(train).model, train))
    dev = read_gold(folder / "dev.conllu.gz")
    tokens = [token for sentence in dev for token in sentence.written_tokens()]
    parts, right, total = labeller.parts([token.row.form for token in tokens]), 0, 0
    for place, token in enumerate(tokens):
        found, gold = parts.get(place, [token.row.form]), [part.form for part in token.parts]
        right += (Counter(found) & Counter(gold)).total()
        total += len(found) + len(gold)
    print(f"{name:22}word F1 {200 * right / total:.2f}")


def main(*arguments: str) -> None:
    names = set(arguments) - {"--tuning"} or {"segmentation", "treebanks", "speed", "words"}
    print(f"{'tokens, sentences':22}{'learned':>16}{'rules':>16}{'UDPipe':>16}  training")
    for group in ("segmentation", "treebanks"):
        for path in sorted(SHARED.glob(f"data/{group}/*/train.conllu.gz")):
            if names & {group, path.parent.name}:
                report(path.parent, "--tuning" in arguments)
    if "speed" in names:
        speeds()
    if "words" in names:
        words("cop_scriptorium")
        words("he_htb")


if __name__ == "__main__":
    main(*sys.argv[1:])
