"""The tags of the Database of Icelandic Morphology (BÍN), for its CSV files and for islenska."""

from corpusmith.morphology.lexicons.entries import LexiconEntry
from corpusmith.morphology.tagset import Tagset


def database_entry(form: str, lemma: str, word_class: str, mark: str, tags: Tagset) -> LexiconEntry:
    """``mark`` is the inflection, such as ``ÞGFETgr`` or ``DAT-SG-DEF``."""
    upos, feats = tags.universal([word_class, *tags.split(mark)])
    if upos == "NOUN" and lemma[:1].isupper():
        upos = "PROPN"
    elif upos == "NOUN" and "Definite=" not in feats:
        # The database marks only the suffixed article.
        upos, feats = tags.universal([word_class, "SB", *tags.split(mark)])
    return LexiconEntry(form, lemma, upos, feats, f"{word_class}.{mark.replace('-', '.')}")
