"""Small treebanks of invented sentences, each with one convention that the rules lack."""

import random

from corpusmith.text.conllu import ConlluRow, Sentence

NOUNS = ["dar", "kelb", "belt", "mara", "triq", "ktieb", "bieb", "tifel", "xemx", "qamar"]
COMPOUNDS = ["học sinh", "giáo viên", "thành phố", "gia đình"]
SYLLABLES = ["đi", "ăn", "nhà", "cá", "học", "thành", "và", "có"]


def sentence(written: str, with_text: bool = True) -> Sentence:
    """``|`` divides two tokens with no space between them, and ``_`` is a space inside a token."""
    rows = []
    for chunk in written.split():
        forms = chunk.replace("_", " ").split("|")
        for place, form in enumerate(forms, 1):
            misc = "SpaceAfter=No" if place < len(forms) else "_"
            upos = "NOUN" if form[-1].isalpha() else "X"
            rows.append(ConlluRow(str(len(rows) + 1), form, form, upos, misc=misc))
    text = written.replace("|", "").replace("_", " ")
    return Sentence(1, [f"# text = {text}"] * with_text, rows)


def articles(with_text: bool = True) -> list[Sentence]:
    """The article is a token, with its hyphen."""
    pick = random.Random(1).choice
    lines = (f"Hemm il-|{pick(NOUNS)} u {pick(NOUNS)} tal-|{pick(NOUNS)}|." for _ in range(40))
    return [sentence(line, with_text) for line in lines]


def compounds() -> list[Sentence]:
    """Some pairs of syllables are one token."""
    generator = random.Random(1)
    words = [each.replace(" ", "_") for each in COMPOUNDS] + SYLLABLES
    return [sentence(f"Tôi {' '.join(generator.choices(words, k=6))}|.") for _ in range(80)]


def particles() -> list[Sentence]:
    """There is no punctuation, and every sentence ends with "ne"."""
    generator = random.Random(1)
    lines = (generator.choices(NOUNS, k=generator.randint(2, 7)) for _ in range(80))
    return [sentence(" ".join([*words, "ne"])) for words in lines]


def write(path, sentences):
    path.write_text("".join(map(str, sentences)), encoding="utf-8")
    return path
