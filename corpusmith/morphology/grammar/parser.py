"""Reading a grammar file. docs/grammars.md describes the format."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import dropwhile, product
from pathlib import Path

from corpusmith.core.errors import UsageError, check_version, suggest
from corpusmith.core.language import canonical_code
from corpusmith.morphology.grammar.ast import (
    BEFORE_STEM,
    Allomorph,
    Arc,
    Description,
    GrammarExample,
    Import,
    Line,
    Morpheme,
    Reduplicant,
    Rewrite,
    StemRule,
)
from corpusmith.morphology.grammar.clauses import (
    EMPTY,
    KEYWORDS,
    Clauses,
    Place,
    is_setting,
    parse_clauses,
    split_clauses,
    word_class,
)
from corpusmith.morphology.grammar.idle_rules import check_context, check_literal, refuse_idle_rules
from corpusmith.morphology.grammar.letters import any_whole, named_letters
from corpusmith.morphology.grammar.patterns import Pattern
from corpusmith.morphology.grammar.source_files import find_file, is_diagram, read_statements
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.grammar.validation import complete
from corpusmith.text.conllu import UPOS

VERSION = 1
SKIP = "skip"
_EFFECTS = ("feature", "property", "mark", "cost")
_CONDITIONS = ("if", "after", "before")
_ON_ARCS = (*_EFFECTS, *_CONDITIONS, "derive", "part", "tolerated")
ON_STEMS = (*_EFFECTS, "stem", "sounds", "after", "before", "tolerated")
_STEM_LABEL = re.compile(r"<([^<>:]+)>")
# A colon inside angle brackets belongs to the gloss: <Case:Acc>:(y)I
_AFFIX_LABEL = re.compile(r"((?:<[^<>]*>|[^:<])*):(.*)")

_Words = Sequence[str]
_Body = Sequence[Line]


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


def _clauses(
    grammar: Description, words: _Words, place: Place, allowed: Collection[str]
) -> Clauses:
    clauses = parse_clauses(words, place, allowed)
    grammar.clauses.append((clauses, place))
    return clauses


def _text(word: str) -> str:
    return "" if word == EMPTY else word


def _spellings(word: str) -> tuple[str, ...]:
    return tuple(map(_text, word.split("|")))


def _changes(words: _Words, place: Place) -> dict[str, str]:
    arrow = words.index("->") if "->" in words else 0
    old, new = words[:arrow], list(map(_text, words[arrow + 1 :]))
    if not old or len(new) not in (1, len(old)):
        raise place.error('the right of "->" needs one item, or one for each item on its left.')
    check_literal([*old, *new], place)
    changes: dict[str, str] = {}
    for item, replacement in zip(old, new * len(old), strict=False):
        if changes.setdefault(_text(item), replacement) != replacement:
            raise place.error(f'"{item}" is on the left of "->" twice.')
    return changes


def _allomorphs(
    grammar: Description, body: _Body, place: Place, allowed: Collection[str]
) -> tuple[Allomorph, ...]:
    if not body:
        raise place.error("list its spellings on indented lines below.")
    return tuple(
        Allomorph(_spellings(words[0]), _clauses(grammar, words[1:], at, allowed), at)
        for words, at in body
    )


def _version(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    check_version(place.file, int(words[0]), VERSION)


def _language(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    try:
        is_canonical = re.fullmatch("[a-z]{2}", words[0])
        grammar.language = words[0] if is_canonical else canonical_code(words[0])
    except UsageError as error:
        raise place.error(str(error)) from None


def _fold(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    changes = _changes(words, place)
    if any(len(new) > len(old) or not old for old, new in changes.items()):
        raise place.error(
            '"fold" cannot make a word longer: write the longer spelling on the left.'
        )
    grammar.folds.update(changes)


def _letters(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    grammar.letters[words[0]] = tuple(words[1:])


def _property(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    if not body:
        raise place.error("list its values on indented lines, each with the letters that set it.")
    values = grammar.properties.setdefault(words[0], {})
    for (value, *items), at in body:
        named = (letter for item in items for letter in named_letters(item, grammar.letters, at))
        values[value] = (*values.get(value, ()), *named)


def _archiphoneme(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    grammar.archiphonemes[words[0]] = _allomorphs(grammar, body, place, ["if"])


def _reduplicant(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    name, pattern, *source = words
    check_context(pattern, grammar, place)
    grammar.reduplicants[name] = Reduplicant(
        Pattern(pattern, grammar.letters, place), source[-1] if source else "stem", place
    )


def _morpheme(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    allomorphs = _allomorphs(grammar, body, place, (*_CONDITIONS, "property", "mark"))
    grammar.morphemes[words[0]] = Morpheme(
        allomorphs, _clauses(grammar, words[1:], place, _EFFECTS)
    )


def _rewrite(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    allowed = (*_CONDITIONS, "optional", "mark")
    starts = (
        at
        for at, word in enumerate(words)
        if word in KEYWORDS or word[0] == "+" or is_setting(word)
    )
    end = next(starts, len(words))
    slash = words.index("/") if "/" in words[:end] else end
    changes = _changes(words[:slash], place)
    context = "".join(words[slash + 1 : end]) or "_"
    check_context(context, grammar, place)
    left, focus, right = context.partition("_")
    if not focus:
        raise place.error('the context after "/" needs a "_" where the change happens.')
    changed = any_whole(list(changes), grammar.letters.values())
    pattern = Pattern(f"(?<={left}){changed}(?={right})", grammar.letters, place)
    endings = tuple(changes) if right == "$" else None
    clauses = _clauses(grammar, words[end:], place, allowed)
    grammar.rewrites.append(
        Rewrite(changes, pattern, endings, right.endswith("$") and "^" not in left, clauses, place)
    )


def _state(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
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
        clauses = _clauses(grammar, rest, place, ("feature", "cost", "if", "tolerated"))
        return Arc(source, target, place, clauses, stem_class=stem[1])
    arc = Arc(source, target, place, _clauses(grammar, rest, place, _ON_ARCS))
    if affix := _AFFIX_LABEL.fullmatch(label or ":"):
        allomorph = Allomorph(_spellings(affix[2]), Clauses(), place)
        return replace(arc, gloss=_text(affix[1]), allomorphs=(allomorph,))
    if label not in grammar.morphemes:
        hint = suggest(label, grammar.morphemes)
        raise place.error(f'"{label}" is not GLOSS:spelling, <CLASS> or a morpheme. {hint}')
    allomorphs, effects = grammar.morphemes[label]
    return replace(arc, gloss=label, allomorphs=allomorphs, clauses=arc.clauses.joined(effects))


def _combine(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    name, first, second, _, result = words
    grammar.combinations[name, first, second] = result
    grammar.combinations.setdefault((name, second, first), result)


def _hide(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    grammar.hidden.update(words)


def _citation(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    word_class(words[0], place)
    grammar.citations[words[0]] = words[1]


def _stem_rule(
    grammar: Description, words: _Words, place: Place, allowed: Collection[str]
) -> StemRule:
    stem_class, source, *rest = words
    pattern = Pattern(f"^(?:{source})$", grammar.letters, place)
    clauses = _clauses(grammar, rest, place, allowed)
    return StemRule(stem_class, pattern, clauses, tuple(rest), place)


def _classify(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    pattern = Pattern(words[0], grammar.letters, place)
    clauses = _clauses(grammar, words[1:], place, (*_EFFECTS, "if"))
    grammar.classifiers.append(StemRule("", pattern, clauses, tuple(words[1:]), place))


def _guess(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    grammar.guessed.append(_stem_rule(grammar, words, place, _EFFECTS))


def _accept(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    grammar.accepted.append(_stem_rule(grammar, words, place, _EFFECTS))


def _headword(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    grammar.headwords.append(_stem_rule(grammar, words, place, _EFFECTS))


def _exceptions(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    grammar.exceptions += [word.removeprefix("+") for word in words]


def _compound(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    pairs = product(words[0].split(","), words[2].split(","))
    grammar.compounds += [(first, second, place) for first, second in pairs]


def _stems(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    _clauses(grammar, words[1:], place, ON_STEMS)
    for line in body:
        entries, own = split_clauses(line.words)
        _clauses(grammar, own, line.place, ON_STEMS)
        for entry in entries:
            lemma, _, form = entry.partition(":") if entry[0] != ":" else (entry, "", "")
            marks = (*words[1:], *own, *([f"stem={form}"] if form else []))
            grammar.stems.append((Stem(lemma, words[0], marks), line.place))


def _import(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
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


def _frequencies(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    grammar.frequencies = find_file(" ".join(words), place)


def _examples(grammar: Description, words: _Words, body: _Body, place: Place) -> None:
    for (word, *expected), at in body:
        if word.startswith("*") == bool(expected):
            raise at.error('write an example as in "evde ev NOUN Case=Loc", or "*evda".')
        grammar.examples.append(GrammarExample(word.removeprefix("*"), tuple(expected), at))


_Reader = Callable[[Description, _Words, _Body, Place], None]
_READERS: dict[str, tuple[_Reader, str, str]] = {
    # keyword: its reader, the shape of the rest of the line, and an example of that
    "version": (_version, "[0-9]{1,6}", "1"),
    "language": (_language, r"\S+", "tr"),
    "fold": (_fold, ".+ -> .+", "â î -> a i"),
    "letters": (_letters, r"\w+ .+", "V a e i o u"),
    "property": (_property, r"[a-z][\w-]*", "vowel"),
    "archiphoneme": (_archiphoneme, r"\S+", "A"),
    "reduplicant": (_reduplicant, r"\S+ \S+( of (stem|lemma|word))?", "R ^<C>?<V> of stem"),
    "morpheme": (_morpheme, ".+", "PL Number=Plur"),
    "rewrite": (_rewrite, ".+ -> .+", "p t -> b d / _$ before <V>"),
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
