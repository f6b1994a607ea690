"""Reading the statements that say how morphs are spelled, for ``parser``."""

from collections.abc import Collection, Sequence

from corpusmith.morphology.grammar.ast import (
    Allomorph,
    Description,
    Line,
    Morpheme,
    Reduplicant,
    Rewrite,
)
from corpusmith.morphology.grammar.clauses import (
    EMPTY,
    KEYWORDS,
    Clauses,
    Place,
    is_setting,
    parse_clauses,
)
from corpusmith.morphology.grammar.idle_rules import check_context, check_literal
from corpusmith.morphology.grammar.letters import any_whole, named_letters
from corpusmith.morphology.grammar.patterns import Pattern

EFFECTS = ("feature", "property", "mark", "cost")
CONDITIONS = ("if", "after", "before")

Words = Sequence[str]
Body = Sequence[Line]


def read_clauses(
    grammar: Description, words: Words, place: Place, allowed: Collection[str]
) -> Clauses:
    clauses = parse_clauses(words, place, allowed)
    grammar.clauses.append((clauses, place))
    return clauses


def read_text(word: str) -> str:
    return "" if word == EMPTY else word


def read_spellings(word: str) -> tuple[str, ...]:
    return tuple(map(read_text, word.split("|")))


def _changes(words: Words, place: Place) -> dict[str, str]:
    arrow = words.index("->") if "->" in words else 0
    old, new = words[:arrow], list(map(read_text, words[arrow + 1 :]))
    if not old or len(new) not in (1, len(old)):
        raise place.error('the right of "->" needs one item, or one for each item on its left.')
    check_literal([*old, *new], place)
    changes: dict[str, str] = {}
    for item, replacement in zip(old, new * len(old), strict=False):
        if changes.setdefault(read_text(item), replacement) != replacement:
            raise place.error(f'"{item}" is on the left of "->" twice.')
    return changes


def _allomorphs(
    grammar: Description, body: Body, place: Place, allowed: Collection[str]
) -> tuple[Allomorph, ...]:
    if not body:
        raise place.error("list its spellings on indented lines below.")
    return tuple(
        Allomorph(read_spellings(words[0]), read_clauses(grammar, words[1:], at, allowed), at)
        for words, at in body
    )


def read_fold(grammar: Description, words: Words, body: Body, place: Place) -> None:
    changes = _changes(words, place)
    if any(len(new) > len(old) or not old for old, new in changes.items()):
        raise place.error(
            '"fold" cannot make a word longer: write the longer spelling on the left.'
        )
    grammar.folds.update(changes)


def read_letters(grammar: Description, words: Words, body: Body, place: Place) -> None:
    grammar.letters[words[0]] = tuple(words[1:])


def read_property(grammar: Description, words: Words, body: Body, place: Place) -> None:
    if not body:
        raise place.error("list its values on indented lines, each with the letters that set it.")
    values = grammar.properties.setdefault(words[0], {})
    for (value, *items), at in body:
        named = (letter for item in items for letter in named_letters(item, grammar.letters, at))
        values[value] = (*values.get(value, ()), *named)


def read_archiphoneme(grammar: Description, words: Words, body: Body, place: Place) -> None:
    grammar.archiphonemes[words[0]] = _allomorphs(grammar, body, place, ["if"])


def read_reduplicant(grammar: Description, words: Words, body: Body, place: Place) -> None:
    name, pattern, *source = words
    check_context(pattern, grammar, place)
    grammar.reduplicants[name] = Reduplicant(
        Pattern(pattern, grammar.letters, place), source[-1] if source else "stem", place
    )


def read_morpheme(grammar: Description, words: Words, body: Body, place: Place) -> None:
    allomorphs = _allomorphs(grammar, body, place, (*CONDITIONS, "property", "mark"))
    grammar.morphemes[words[0]] = Morpheme(
        allomorphs, read_clauses(grammar, words[1:], place, EFFECTS)
    )


def read_rewrite(grammar: Description, words: Words, body: Body, place: Place) -> None:
    allowed = (*CONDITIONS, "optional", "mark")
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
    clauses = read_clauses(grammar, words[end:], place, allowed)
    grammar.rewrites.append(
        Rewrite(changes, pattern, endings, right.endswith("$") and "^" not in left, clauses, place)
    )
