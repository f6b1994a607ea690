"""Reading a grammar file. docs/grammars.md describes the format."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import dropwhile, product
from pathlib import Path

from corpusmith.core.errors import UsageError, check_version, suggest
from corpusmith.core.language import canonical_code
from corpusmith.morphology.grammar import sound_statements as sounds
from corpusmith.morphology.grammar.ast import (
    BEFORE_STEM,
    Allomorph,
    Arc,
    Description,
    GrammarExample,
    Import,
    Line,
    StemRule,
)
from corpusmith.morphology.grammar.clauses import (
    Clauses,
    Place,
    parse_clauses,
    split_clauses,
    word_class,
)
from corpusmith.morphology.grammar.idle_rules import refuse_idle_rules
from corpusmith.morphology.grammar.patterns import Pattern
from corpusmith.morphology.grammar.sound_statements import (
    CONDITIONS,
    EFFECTS,
    Body,
    Words,
    read_clauses,
    read_spellings,
    read_text,
)
from corpusmith.morphology.grammar.source_files import find_file, is_diagram, read_statements
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.validation import complete
from corpusmith.text.conllu import UPOS

VERSION = 1
SKIP = "skip"
_ON_ARCS = (*EFFECTS, *CONDITIONS, "derive", "part", "tolerated")
ON_STEMS = (*EFFECTS, "stem", "sounds", "after", "before", "tolerated")
_STEM_LABEL = re.compile(r"<([^<>:]+)>")
# A colon inside angle brackets belongs to the gloss: <Case:Acc>:(y)I
_AFFIX_LABEL = re.compile(r"((?:<[^<>]*>|[^:<])*):(.*)")


def read_description(path: Path) -> Description:
    grammar = Description(path, list(read_statements(path)))
    # States come last, so that an arc may name a morpheme that is defined below it.
    for head, body in sorted(grammar.statements, key=lambda each: each.head.words[0] == "state"):
        keyword, *words = head.words
        if keyword not in _READERS:
            hint = "Indent it." if "->" in head.words else suggest(keyword, [*_READERS, "include"])
            raise head.place.error(f'"{keyword}" does not start a statement. {hint}')
        reader, shape, usage = _READERS[keyword]
        if not re.fullmatch(shape, " ".join(words)):
            raise head.place.error(f'write this statement as in "{keyword} {usage}".')
        if body and keyword not in _BLOCKS:
            raise body[0].place.error(f'"{keyword}" takes no lines under it.')
        reader(grammar, words, body, head.place)
    if is_diagram(path) and not any(arc.stem_class for arc in grammar.arcs):
        _add_stem_arcs(grammar)
    for at, rule in enumerate(grammar.rewrites):
        names = grammar.reduplicants_in(rule.changes.values())
        copying = tuple((name, grammar.reduplicants[name]) for name in names)
        grammar.rewrites[at] = rule._replace(reduplicants=copying)
    complete(grammar)
    refuse_idle_rules(grammar)
    return grammar


def _add_stem_arcs(grammar: Description) -> None:
    """In a diagram of suffixes alone, any stem may stand in a state that no arrow enters."""
    place = Place(str(grammar.path))
    entered = {arc.target for arc in grammar.arcs if arc.target != arc.source}
    initial = [name for name in grammar.states if name not in entered] or [grammar.start]
    grammar.states = {BEFORE_STEM: [], **grammar.states}
    for name in initial:
        stem_class = name.upper() if name.upper() in UPOS else f"X.{name}"
        arc = Arc(BEFORE_STEM, name, place, stem_class=stem_class)
        grammar.states[BEFORE_STEM].append(arc)
        _guess(grammar, (stem_class, ".+"), (), place)


def _version(grammar: Description, words: Words, body: Body, place: Place) -> None:
    check_version(place.file, int(words[0]), VERSION)


def _language(grammar: Description, words: Words, body: Body, place: Place) -> None:
    try:
        is_canonical = re.fullmatch("[a-z]{2}", words[0])
        grammar.language = words[0] if is_canonical else canonical_code(words[0])
    except UsageError as error:
        raise place.error(str(error)) from None


def _state(grammar: Description, words: Words, body: Body, place: Place) -> None:
    arcs = grammar.states.setdefault(words[0], [])
    for line in body:
        arc = _arc(grammar, words[0], line)
        names = grammar.reduplicants_in(text for each in arc.allomorphs for text in each.spellings)
        arcs.append(replace(arc, reduplicants=names) if names else arc)
    if len(words) > 1:
        grammar.finals.add(words[0])


def _arc(grammar: Description, source: str, line: Line) -> Arc:
    words, place = line
    label, arrow, target, *rest = ("", *words, "") if words[0] == "->" else (*words, "", "")
    if arrow != "->" or not target:
        raise place.error('write an arc as in "PL:lAr -> Case Number=Plur", or "-> Case".')
    rest = [word for word in rest if word]
    if stem := _STEM_LABEL.fullmatch(label):
        word_class(stem[1], place)
        clauses = read_clauses(grammar, rest, place, ("feature", "cost", "if", "tolerated"))
        return Arc(source, target, place, clauses, stem_class=stem[1])
    arc = Arc(source, target, place, read_clauses(grammar, rest, place, _ON_ARCS))
    if affix := _AFFIX_LABEL.fullmatch(label or ":"):
        allomorph = Allomorph(read_spellings(affix[2]), Clauses(), place)
        return replace(arc, gloss=read_text(affix[1]), allomorphs=(allomorph,))
    if label not in grammar.morphemes:
        hint = suggest(label, grammar.morphemes)
        raise place.error(f'"{label}" is not GLOSS:spelling, <CLASS> or a morpheme. {hint}')
    allomorphs, effects = grammar.morphemes[label]
    return replace(arc, gloss=label, allomorphs=allomorphs, clauses=arc.clauses.joined(effects))


def _combine(grammar: Description, words: Words, body: Body, place: Place) -> None:
    name, first, second, _, result = words
    grammar.combinations[name, first, second] = result
    grammar.combinations.setdefault((name, second, first), result)


def _hide(grammar: Description, words: Words, body: Body, place: Place) -> None:
    grammar.hidden.update(words)


def _citation(grammar: Description, words: Words, body: Body, place: Place) -> None:
    word_class(words[0], place)
    grammar.citations[words[0]] = words[1]


def _stem_rule(
    grammar: Description, words: Words, place: Place, allowed: Collection[str]
) -> StemRule:
    stem_class, source, *rest = words
    pattern = Pattern(f"^(?:{source})$", grammar.letters, place)
    clauses = read_clauses(grammar, rest, place, allowed)
    return StemRule(stem_class, pattern, clauses, tuple(rest), place)


def _classify(grammar: Description, words: Words, body: Body, place: Place) -> None:
    pattern = Pattern(words[0], grammar.letters, place)
    clauses = read_clauses(grammar, words[1:], place, (*EFFECTS, "if"))
    grammar.classifiers.append(StemRule("", pattern, clauses, tuple(words[1:]), place))


def _guess(grammar: Description, words: Words, body: Body, place: Place) -> None:
    grammar.guessed.append(_stem_rule(grammar, words, place, EFFECTS))


def _accept(grammar: Description, words: Words, body: Body, place: Place) -> None:
    grammar.accepted.append(_stem_rule(grammar, words, place, EFFECTS))


def _headword(grammar: Description, words: Words, body: Body, place: Place) -> None:
    grammar.headwords.append(_stem_rule(grammar, words, place, EFFECTS))


def _exceptions(grammar: Description, words: Words, body: Body, place: Place) -> None:
    grammar.exceptions += [word.removeprefix("+") for word in words]


def _compound(grammar: Description, words: Words, body: Body, place: Place) -> None:
    pairs = product(words[0].split(","), words[2].split(","))
    grammar.compounds += [(first, second, place) for first, second in pairs]


def _stems(grammar: Description, words: Words, body: Body, place: Place) -> None:
    read_clauses(grammar, words[1:], place, ON_STEMS)
    for line in body:
        entries, own = split_clauses(line.words)
        read_clauses(grammar, own, line.place, ON_STEMS)
        for entry in entries:
            lemma, _, form = entry.partition(":") if entry[0] != ":" else (entry, "", "")
            marks = (*words[1:], *own, *([f"stem={form}"] if form else []))
            grammar.stems.append((Stem(lemma, words[0], marks), line.place))


def _import(grammar: Description, words: Words, body: Body, place: Place) -> None:
    allowed = (*ON_STEMS, "if", "also")
    for line in body:
        if len(line.words) < 2:
            raise line.place.error('write this line as in "ADJ .+ if Adj".')
        conditions = dropwhile(lambda word: word not in ("if", "also"), line.words[2:])
        last = parse_clauses(list(conditions), line.place, allowed)
        if last != Clauses(tests=last.tests, flags=last.flags & {"also"}):
            raise line.place.error('"if" and "also" go last on a line under "import".')
    rules = tuple(_stem_rule(grammar, line.words, line.place, allowed) for line in body)
    grammar.imports += [Import(find_file(name, place), rules) for name in words]


def _frequencies(grammar: Description, words: Words, body: Body, place: Place) -> None:
    grammar.frequencies = find_file(" ".join(words), place)


def _examples(grammar: Description, words: Words, body: Body, place: Place) -> None:
    for (word, *expected), at in body:
        if word.startswith("*") == bool(expected):
            raise at.error('write an example as in "evde ev NOUN Case=Loc", or "*evda".')
        grammar.examples.append(GrammarExample(word.removeprefix("*"), tuple(expected), at))


_Reader = Callable[[Description, Words, Body, Place], None]
_READERS: dict[str, tuple[_Reader, str, str]] = {
    # keyword: its reader, the shape of the rest of the line, and an example of that
    "version": (_version, "[0-9]{1,6}", "1"),
    "language": (_language, r"\S+", "tr"),
    "fold": (sounds.read_fold, ".+ -> .+", "â î -> a i"),
    "letters": (sounds.read_letters, r"\w+ .+", "V a e i o u"),
    "property": (sounds.read_property, r"[a-z][\w-]*", "vowel"),
    "archiphoneme": (sounds.read_archiphoneme, r"\S+", "A"),
    "reduplicant": (
        sounds.read_reduplicant,
        r"\S+ \S+( of (stem|lemma|word))?",
        "R ^<C>?<V> of stem",
    ),
    "morpheme": (sounds.read_morpheme, ".+", "PL Number=Plur"),
    "rewrite": (sounds.read_rewrite, ".+ -> .+", "p t -> b d / _$ before <V>"),
    "state": (_state, r"\S+( final)?", "Case final"),
    "combine": (_combine, r"\S+ \S+ \S+ -> \S+", "Voice Cau Pass -> CauPass"),
    "hide": (_hide, ".+", "Circumfix"),
    "citation": (_citation, r"\S+ \S+", "VERB moq"),
    "classify": (_classify, r"\S+ .+", "<V>.*<V> +long if VERB"),
    "guess": (_guess, r"\S+ .+", "NOUN .{3,}"),
    "accept": (_accept, r"\S+ .+", "NUM [0-9]+"),
    "headword": (_headword, r"\S+ .+", "VERB (.+)moq"),
    "exceptions": (_exceptions, ".+", "+hard +syncope"),
    "compound": (_compound, r"\S+ \+ \S+", "NOUN,ADJ + NOUN"),
    "stems": (_stems, ".+", "NOUN"),
    "import": (_import, ".+", "nouns.tsv"),
    "frequencies": (_frequencies, ".+", "words.txt"),
    "examples": (_examples, "", ""),
}
_BLOCKS = ("property", "archiphoneme", "morpheme", "state", "stems", "import", "examples")
