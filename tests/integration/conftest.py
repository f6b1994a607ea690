import random

import pytest

SYLLABLES = [consonant + vowel for consonant in "bdgklmnprst" for vowel in "aeiou"]


def made_up_text(seed, paragraphs=3):
    chance = random.Random(seed)

    def sentence():
        words = ["".join(chance.choices(SYLLABLES, k=2)) for _ in range(chance.randint(6, 12))]
        return " ".join(words).capitalize() + "."

    return "\n\n".join(" ".join(sentence() for _ in range(4)) for _ in range(paragraphs))


@pytest.fixture(scope="session")
def write_texts():
    """Writes a folder of made-up texts, of which the last is a copy of the first."""

    def write(folder, count, first=0):
        folder.mkdir()
        for number in range(first, first + count):
            (folder / f"{number:04}.txt").write_text(made_up_text(number))
        (folder / "copy.txt").write_text(made_up_text(first))
        return folder

    return write


@pytest.fixture(scope="session")
def contents():
    """All that a user can see of a corpus, for comparing two."""
    import corpusmith

    def read(folder):
        corpus = corpusmith.Corpus(folder)
        hits = corpus.query('"[bk].*a" []{0,2} "\\."')
        positions = [side.tolist() for side in hits.positions()]
        seen = corpus.status(), list(corpus.documents()), positions
        corpus._workspace.store.close()
        return seen

    return read
