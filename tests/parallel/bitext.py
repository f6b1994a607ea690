"""A model-written Welsh and English bitext, and corpora that are made of it."""

from corpusmith import Corpus
from corpusmith.corpus import workspace_of

SUBJECTS = {"ci": "dog", "gath": "cat", "plentyn": "child", "athro": "teacher", "ceffyl": "horse"}
VERBS = {"cysgu": "sleeping", "chwarae": "playing", "bwyta": "eating", "aros": "waiting"}
PLACES = {"yma": "here", "heddiw": "today", "eto": "again"}
PAIRS = [
    (
        f"Mae'r {subject} yn {verb} {place}.",
        f"The {SUBJECTS[subject]} is {VERBS[verb]} {PLACES[place]}.",
    )
    for subject in SUBJECTS
    for verb in VERBS
    for place in PLACES
]
"""Sixty pairs, twelve for each subject."""


def write(path, lines, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines), encoding=encoding)
    return path


def empty_corpus(folder, language="cy"):
    corpus = Corpus.create(folder, language)
    workspace_of(corpus).change_setting(("tagging", "dictionary_lemmas"), False)
    return corpus


def add_pairs(corpus, folder, name, pairs, language="en", **options):
    original = write(folder / f"{name}.cy", [pair[0] for pair in pairs])
    translation = write(folder / f"{name}.{language}", [pair[1] for pair in pairs])
    return corpus.add(original, translations={language: translation}, **options)


def pairs_of(corpus, language="en", **options):
    found = corpus.translations.pairs(language, **options)
    return [(str(pair.original), str(pair.translation)) for pair in found]


def built_pairs(corpus, language="en"):
    corpus.build(workers=0)
    return pairs_of(corpus, language)


def side_of(corpus, language="en"):
    return Corpus(corpus.translations.folder(language))
