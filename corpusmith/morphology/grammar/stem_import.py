"""Making a grammar's open-class stems out of word lists, dictionaries and treebanks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError
from corpusmith.morphology.analysis import LONGEST_WORD, Analysis, parse_feats
from corpusmith.morphology.grammar.engine import Grammar
from corpusmith.morphology.grammar.stems import Stem, write_stems
from corpusmith.morphology.grammar.validation import LISTED
from corpusmith.morphology.lexicons.formats.detect import read_entries

OPEN_CLASSES = ("ADJ", "ADV", "INTJ", "NOUN", "PROPN", "VERB")
_INHERENT = ("Animacy", "Gender", "NounClass")

_Forms = dict[str, Analysis]


@dataclass(frozen=True)
class StemImport:
    """The stems made from some files, with counts for the user."""

    stems: list[Stem]
    marked: int
    """Stems whose attested forms called for a mark."""
    listed: int
    """Attested forms that no mark explains, and that are listed whole."""
    left_out: int
    """Lemmas of closed classes, of one letter or several words, or that fit no headword line."""


def import_stems(
    grammar: Grammar, files: Sequence[Path], out: Path, list_forms: bool, encoding: str | None
) -> StemImport:
    entries = (entry for file in files for entry in read_entries(file, grammar.language, encoding))
    imported = collect_stems(
        grammar, ((entry.form, entry.analysis) for entry in entries), list_forms
    )
    if not imported.stems:
        cause = f"no word here has one of the classes {', '.join(OPEN_CLASSES)}."
        raise InputError(files[0], cause)
    write_stems(out, imported.stems)
    return imported


def collect_stems(
    grammar: Grammar, entries: Iterable[tuple[str, Analysis]], list_forms: bool = True
) -> StemImport:
    """Give each lemma the exception mark, if any, under which most of its forms are analysed."""
    attested, left_out = _by_stem(grammar, entries)
    plain = grammar.edited(attested)
    missed = {stem: _unexplained(plain, stem, forms) for stem, forms in attested.items()}
    irregular = [stem for stem in attested if missed[stem]]
    chosen: dict[Stem, Stem] = {}
    for mark in grammar.description.exceptions if irregular else ():
        marked = {stem: stem._replace(marks=(*stem.marks, f"+{mark}")) for stem in irregular}
        trial = grammar.edited(marked.values())
        for stem in irregular:
            if len(rest := _unexplained(trial, stem, attested[stem])) < len(missed[stem]):
                chosen[stem], missed[stem] = marked[stem], rest
    stems = [_with_inherent(chosen.get(stem, stem), forms) for stem, forms in attested.items()]
    listed = [each for stem in irregular if list_forms for each in _listed(stem, missed[stem])]
    return StemImport(sorted([*stems, *listed]), len(chosen), len(listed), left_out)


def _by_stem(
    grammar: Grammar, entries: Iterable[tuple[str, Analysis]]
) -> tuple[dict[Stem, _Forms], int]:
    attested: dict[Stem, _Forms] = {}
    stems: dict[tuple[str, str], Stem | None] = {}
    for form, analysis in entries:
        key = grammar.description.fold(analysis.lemma), analysis.upos
        if key not in stems:
            stems[key] = _stem_of(grammar, analysis)
        if stem := stems[key]:
            forms = attested.setdefault(stem, {})
            is_headword = form == analysis.lemma and analysis.feats == MISSING
            if _is_word(form) and not is_headword:
                forms.setdefault(
                    form if stem.lemma[0].isupper() else grammar.language.lower(form), analysis
                )
    return attested, sum(stem is None for stem in stems.values())


def _stem_of(grammar: Grammar, analysis: Analysis) -> Stem | None:
    lemma, upos = analysis.lemma, analysis.upos
    if upos not in OPEN_CLASSES or not _is_word(lemma):
        return None
    rules = [r for r in grammar.description.headwords if r.stem_class.partition(".")[0] == upos]
    for rule in rules:
        if found := rule.pattern.search(grammar.description.fold(lemma)):
            return Stem((found.lastindex and found[1]) or lemma, rule.stem_class, rule.words)
    return None if rules else Stem(lemma, upos)


def _is_word(text: str) -> bool:
    """One letter would be found in nearly any word, and a space in none."""
    has_letters = sum(map(str.isalpha, text)) > 1 and text[0] not in "-#"
    return has_letters and len(text) <= LONGEST_WORD and text.isprintable() and " " not in text


def _unexplained(grammar: Grammar, stem: Stem, forms: _Forms) -> _Forms:
    return {
        form: analysis
        for form, analysis in forms.items()
        if not any(each[:2] == (stem.lemma, stem.upos) for each in grammar.lookup(form))
    }


def _with_inherent(stem: Stem, forms: _Forms) -> Stem:
    """A noun keeps the gender on which all its attestations agree."""
    features = [parse_feats(analysis.feats) for analysis in forms.values()]
    for name in _INHERENT if stem.upos == "NOUN" else ():
        if len(values := {each[name] for each in features if name in each}) == 1:
            stem = stem._replace(marks=(*stem.marks, f"{name}={values.pop()}"))
    return stem


def _listed(stem: Stem, forms: _Forms) -> Iterator[Stem]:
    for form, analysis in forms.items():
        pairs = parse_feats(analysis.feats).items()
        features = (f"{name}={value}" for name, value in pairs if name[0].isupper() and value)
        yield Stem(stem.lemma, stem.upos + LISTED, (f"stem={form}", *features))
