"""Imports English-Amharic tables in the notation of Gasser's Mit'mit'a and HornMorpho.

The columns are ``english``, ``amharic_sera`` and ``amharic_geez``. A noun is ``guest_n``, an
adjective ``weak_a``, and a verb ``jump_v $n`` beside ``$n[cs=acc] zll_v[as=smp,vc=smp]``: a root in
SERA with its aspect and voice, from which the citation form is built here.
"""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator

from corpusmith.cleaning.respelling.transliteration import load_scheme
from corpusmith.core.errors import CorpusmithWarning
from corpusmith.parallel.translation.lexicon.word_tables import WordRow, direct_link
from corpusmith.text.tables import Table, row_place

COLUMNS = {"english", "amharic_sera", "amharic_geez"}
_NOMINAL = re.compile(r"(?P<lemma>[\w -]+)_(?P<pos>[na])")
_VERB = re.compile(r"(?P<lemma>[a-z]+)_v(?P<object> \$n)?|be_v (?P<state>[a-z-]+)")
_ROOT = re.compile(
    r"(?:\$n\[cs=acc\] )?(?P<root>[^\s\[$]+)_v\[as=(?P<aspect>smp|rc|it),vc=(?P<voice>\w+)\]"
)
_RADICAL = re.compile(r"(\^?[^_|aW])(W?)_?\|?(a?)")
_VOICES = {"smp": "", "ps": "te", "tr": "'a", "cs": "'as"}
_PALATALS = "cCjxZN"


def imported_rows(table: Table) -> Iterator[WordRow]:
    """Each row as two directly linked words. A warning counts those that fit no class."""
    to_script = load_scheme("sera-ethiopic")
    left_out: Counter[str] = Counter()
    for row in table.rows:
        english, sera, geez = (
            row.cells[name] for name in ("english", "amharic_sera", "amharic_geez")
        )
        pair = _verb(english, sera, to_script) if "_v" in english else _other_word(english, geez)
        if pair is None:
            left_out["verbs with other arguments" if "_v" in english else "other words"] += 1
            continue
        meaning = direct_link([word.lemma for word in pair], pair[0].class_name)
        place = row_place(row.sheet, row.number)
        yield from (word._replace(meaning=meaning, file=table.path, place=place) for word in pair)
    if left_out:
        counts = ", ".join(f"{kind}: {count:,}" for kind, count in left_out.most_common())
        message = f"{table.path}: rows that fit no class are left out ({counts})."
        warnings.warn(message, CorpusmithWarning, stacklevel=2)


def _other_word(english: str, geez: str) -> tuple[WordRow, WordRow] | None:
    if geez and (found := _NOMINAL.fullmatch(english)):
        class_name = "noun" if found["pos"] == "n" else "adjective"
        return WordRow("en", found["lemma"], class_name), WordRow("am", geez, class_name)
    if geez and english.isalpha() and english.endswith("ly"):
        return WordRow("en", english, "adverb"), WordRow("am", geez, "adverb")
    return None


def _verb(
    english: str, sera: str, to_script: Callable[[str], str]
) -> tuple[WordRow, WordRow] | None:
    verb, root = _VERB.fullmatch(english), _ROOT.fullmatch(sera)
    if not (verb and root and root["voice"] in _VOICES):
        return None
    romanised = citation_form(root["root"], root["aspect"], root["voice"])
    # ICU reads a vowel's carrier as part of the vowel, and spells the first one "e".
    lemma = to_script(romanised.replace("'a", "'e")).replace("'", "")
    if not (lemma.isalpha() and min(lemma) > "z"):
        return None
    marks = "weak" if root["root"].endswith("*") else "strong"
    if verb["state"]:
        return WordRow("en", verb["state"], "adjective"), WordRow(
            "am", lemma, "stative", marks=marks
        )
    class_name = "transitive" if verb["object"] else "intransitive"
    return WordRow("en", verb["lemma"], class_name), WordRow("am", lemma, class_name, marks=marks)


def citation_form(root: str, aspect: str, voice: str) -> str:
    """The third person masculine perfective in SERA: ``sbr`` gives ``sebere``, ``d'n`` ``dane``.

    A final ``'`` is the vowel a, and ``*`` a lost radical. A medial ``'``, ``w`` or ``y`` is a
    vowel. The reciprocal has a before the last radical but one, and the iterative repeats it.
    """
    prefix = _VOICES[voice]
    clustered = root.partition("|")[0] if "|" in root else ""
    radicals = _RADICAL.findall(root.removeprefix(clustered).lstrip("|"))
    syllables = [
        [consonant, vowel or ("o" if rounded else "e")] for consonant, rounded, vowel in radicals
    ]
    if len(syllables) < 2:
        return ""
    medial = syllables[1][0]
    is_hollow = len(syllables) == 3 and medial in "'wy" and "_" not in root
    if is_hollow and syllables[0][0] != "'" and syllables[2][0] not in "'*":
        front = "e" if syllables[0][0] in _PALATALS else "E"
        syllables = [[syllables[0][0], {"'": "a", "w": "o", "y": front}[medial]], syllables[2]]
    if aspect == "it":
        syllables.insert(-2, [syllables[-2][0], "a"])
    elif aspect == "rc" and len(syllables) > 2:
        syllables[-3][1] = "a"
    if syllables[-1][0] in "'*" and syllables.pop()[0] == "'":
        syllables[-1][1] = "a"
    if syllables[0][0] == "'":
        syllables[0] = ["" if prefix else "'", "a"]
        prefix = prefix.removesuffix("e")
    return prefix + clustered + "".join(consonant + vowel for consonant, vowel in syllables)
