"""A made-up language whose right analyses are known, for training small models.

Nouns take -ol in the plural and -ek in the genitive; verbs take -ira or -ut; "-ne" is a clitic that
the treebank splits off. "bala" is a noun after "ta", and a verb after "mi".
"""

import random
from itertools import product

from corpusmith.text.conllu import ConlluRow, Sentence

STEMS = ["".join(letters) for letters in product("bdgklmps", "aou", "dgmnpsv")]
random.Random(0).shuffle(STEMS)
NOUNS, VERBS, UNSEEN = STEMS[:60], STEMS[60:120], STEMS[120:]
NOUN_ENDINGS = {
    "": "Case=Nom|Number=Sing",
    "ol": "Case=Nom|Number=Plur",
    "ek": "Case=Gen|Number=Sing",
}
VERB_ENDINGS = {"ira": "Tense=Pres", "ut": "Tense=Past"}


def sentences(count=150, seed=1):
    chance = random.Random(seed)
    return [_sentence(number, chance) for number in range(count)]


def _sentence(number, chance):
    noun, verb = chance.choice(NOUNS), chance.choice(VERBS)
    noun_ending, verb_ending = chance.choice(list(NOUN_ENDINGS)), chance.choice(list(VERB_ENDINGS))
    words = [
        ("ta", "ta", "DET", "_"),
        (noun + noun_ending, noun, "NOUN", NOUN_ENDINGS[noun_ending]),
        ("mi", "mi", "PRON", "_"),
        (verb + verb_ending, verb, "VERB", VERB_ENDINGS[verb_ending]),
    ]
    if number % 10 == 0:
        words[1] = ("bala", "bala", "NOUN", NOUN_ENDINGS[""])
    if number % 10 == 5:
        words[3] = ("bala", "bal", "VERB", "Tense=Pres")
    has_clitic = number % 4 == 2
    words += [("ne", "ne", "PART", "_")] * has_clitic + [(".", ".", "PUNCT", "_")]
    rows = [
        ConlluRow(str(at), form, lemma, upos, "_", feats)
        for at, (form, lemma, upos, feats) in enumerate(words, 1)
    ]
    if has_clitic:
        rows.insert(3, ConlluRow("4-5", rows[3].form + "ne"))
    return Sentence(0, [f"# sent_id = {number}"], rows)


def write(path, count=150, seed=1):
    path.write_text("".join(map(str, sentences(count, seed))), encoding="utf-8")
    return path


def trees(count=60, seed=1):
    """The same sentences with dependencies. The pronoun resumes the determiner, so arcs cross."""
    arcs = {
        "DET": ("4", "dislocated"),
        "NOUN": ("4", "nsubj"),
        "PRON": ("1", "nmod:poss"),
        "VERB": ("0", "root"),
        "PART": ("4", "discourse"),
        "PUNCT": ("4", "punct"),
        "_": ("_", "_"),
    }
    found = sentences(count, seed)
    for rows in (sentence.rows for sentence in found):
        rows[:] = [row._replace(head=arcs[row.upos][0], deprel=arcs[row.upos][1]) for row in rows]
    return found
