"""What a tier's values and its name say of its role, each taken alone."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from corpusmith.corpora.interlinear.tiers import Role, Tier
from corpusmith.text.morphemes import BOUNDARIES

# The first role with a word of the name wins: "word-gls" is a gloss, and "morph-txt" has morphs.
_NAMES = {
    Role.START: "elanbegin begin start",
    Role.END: "elanend end",
    Role.SPEAKER: "elanparticipant eudicop",
    Role.NOTE: "note notes nt nq comment comments com cmt commentaire commentaires comentario "
    "comentarios nota notas kommentar anmerkung remark remarks комментарий примечание catatan",
    Role.LITERAL: "lit literal lt",
    Role.TRANSLATION: "translation translations transl ft fte ftr ftn ftf fe fn fr free tns trad "
    "traduction traduccion traducao ubersetzung vertaling перевод terjemahan tafsiri 翻译",
    Role.POS: "pos ps msa upos xpos category wortart",
    Role.GLOSS: "gloss glosses gls gl ge gn mgl glosa glosas glossa glose gloses glosse глосса",
    Role.REF: "ref reference segnum id",
    Role.OTHER: "cf hn type lemma lem lang language lg phon phone phones phoneme phonemes phonetic "
    "phono ipa ph syl syll syllable syllables tone tones pitch kan mau segment segments title gaze "
    "gesture gestures marker markers varianttypes",
    Role.MORPHS: "morph morphs morpheme morphemes morphem morfema morfemas mb mph морфемы",
    Role.WORDS: "word words wd mot mots wort palabra palabras palavra token tokens слова",
    Role.SPEECH: "tx txt text texte texto transcription transcript transcripcion transcricao "
    "transkription trs orth ortho orthography utterance utterances speech spch sentence sentences "
    "phrase po ipu текст",
}
_MARKERS = {"t": Role.SPEECH, "m": Role.MORPHS, "g": Role.GLOSS, "p": Role.POS}
_MARKERS |= {"f": Role.TRANSLATION, "l": Role.LITERAL}
_MARKERS |= dict.fromkeys(("sp", "spk", "speaker", "who", "participant"), Role.SPEAKER)
"""These count only as a whole name: elsewhere they are part of what a speaker is called."""
_LANGUAGES = {
    "en": "english eng en anglais ingles englisch",
    "es": "spanish espanol castellano spa es",
    "fr": "french francais fra",
    "pt": "portuguese portugues por pt",
    "ru": "russian rus ru русский",
    "de": "german deutsch deu",
    "id": "indonesian indonesia",
    "zh": "chinese mandarin",
}
"""The languages into which fieldworkers most often translate."""
_PART = re.compile(r"[^\W\d_]+")
_SAMPLE = 200


def name_parts(name: str) -> list[str]:
    """The words of a name, without its speaker: ``MorphGloss@A`` has morph and gloss."""
    return _PART.findall(_plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.partition("@")[0])))


def named_role(tier: Tier) -> Role | None:
    """The role that its name suggests, or else the name of its type."""
    if tier.name.endswith("_line"):
        return Role.OTHER
    if role := _MARKERS.get(tier.name.partition("@")[0].lower()):
        return role
    whose = set(name_parts(tier.participant))
    # ELAN's default type is "default-lt", and FLEx's "phrase-item" says only what is annotated.
    kind = "" if re.search(r"default|-item$", tier.kind) or named_language(tier) else tier.kind
    for name in (tier.name, kind):
        parts = {*name_parts(name), name.lower()} - whose
        for role, words in _NAMES.items():
            # A time has no letters, whereas a tier "story end" may have anything.
            is_fit = role not in (Role.START, Role.END) or (
                not has_letters(tier) or len(parts) == 1
            )
            if is_fit and not parts.isdisjoint(words.split()):
                return role
    return None


def named_language(tier: Tier) -> str:
    """The language of wider communication that its name or its declared language names."""
    parts = {*name_parts(tier.name), tier.language.lower()}
    return next((code for code, names in _LANGUAGES.items() if parts & set(names.split())), "")


def has_letters(tier: Tier) -> bool:
    """Whether most values have letters, punctuation aside."""
    values = [value for value in tier.values[:_SAMPLE] if any(map(str.isalnum, value))]
    return _share(values, lambda value: any(map(str.isalpha, value))) > 0.5


def is_numbering(tier: Tier) -> bool:
    """Whether the values are a few names with running numbers, such as ``story.001``."""
    values = tier.values[:_SAMPLE]
    names = {re.sub(r"\d+[a-z]?$|\d+", "", value) for value in values}
    is_numbered = _share(values, lambda value: bool(re.search(r"\d\d[a-z]?$|[\W_]\d+$", value)))
    is_short = len(values) > 1 or " " not in "".join(values)
    is_named = is_numbered > 0.8 and len(names) <= 1 + len(values) / 10 and is_short
    return is_named or (bool(values) and not has_letters(tier))


def is_labelling(tier: Tier) -> bool:
    """Whether a few short values recur, as the codes of a closed list do."""
    values = tier.values[:_SAMPLE]
    is_closed = len(values) >= 6 and len(set(values)) <= min(len(values) / 3, 8 + len(values) / 20)
    return is_closed and mean_words(tier) < 3


def has_phones(tier: Tier) -> bool:
    return (
        len(tier.values) >= 3 and _share(tier.values, lambda value: len(letters(value)) < 2) > 0.7
    )


def mean_words(tier: Tier) -> float:
    values = tier.values[:_SAMPLE]
    return sum(len(value.split()) for value in values) / max(len(values), 1)


def has_affixes(tier: Tier) -> bool:
    """Whether values start or end with boundary marks, as bound morphs do."""

    def is_bound(value: str) -> bool:
        return value != value.strip(BOUNDARIES) != ""

    return _share(tier.values, is_bound) > 0.08


def has_labels(tier: Tier) -> bool:
    """Whether values have category labels, such as PST or 3sg, as glosses do."""
    label = re.compile(r"\b(?:[A-Z]{2,}|[123](?i:sg|pl|du|s|p))\b")
    return _share(tier.values, lambda value: bool(label.search(value))) > 0.1


def likeness(first: Sequence[str], second: Sequence[str]) -> float:
    """The share of the first texts' runs of three letters that the second texts have too."""
    own, other = (_trigrams("".join(texts)) for texts in (first, second))
    return len(own & other) / len(own) if own else 0.0


def spells(tier: Tier, other: Tier) -> bool:
    """Whether a tier writes what the other does, perhaps in another way."""
    top = list(other.lineage())[-1]
    texts: dict[object, tuple[list[str], list[str]]] = {}
    for side, each in enumerate((tier, other)):
        for annotation in each.annotations[: 10 * _SAMPLE]:
            root = next((one for one in annotation.lineage() if one.tier is top), None)
            texts.setdefault(root, ([], []))[side].append(annotation.value)
    scores = [likeness(*pair) for pair in texts.values() if all(map(any, pair))]
    return sum(scores) > 0.35 * len(scores)


def letters(text: str) -> str:
    """The letters and digits of a text, small and without accents."""
    return "".join(filter(str.isalnum, _plain(text)))


def _trigrams(text: str) -> set[str]:
    bare = letters(text)
    return {bare[at : at + 3] for at in range(max(len(bare) - 2, bool(bare)))}


def _plain(text: str) -> str:
    decomposed = unicodedata.normalize("NFD", text.lower())
    bare = "".join(c for c in decomposed if not "\u0300" <= c <= "\u036f" or c == "\u0306")
    return unicodedata.normalize("NFC", bare)


def _share(values: Sequence[str], test: Callable[[str], bool]) -> float:
    sample = values[:_SAMPLE]
    return sum(map(test, sample)) / max(len(sample), 1)
