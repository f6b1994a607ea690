"""A language's rules for tokens: its tokens.toml and its abbreviations.txt."""

from dataclasses import dataclass, replace
from pathlib import Path

from corpusmith.core.errors import InputError
from corpusmith.core.language import Language
from corpusmith.core.settings.toml import read_toml
from corpusmith.text.decoding import read_lines

RULES_FILE = "tokens.toml"
ABBREVIATIONS_FILE = "abbreviations.txt"


@dataclass(frozen=True)
class TokenRules:
    """The content of tokens.toml. An apostrophe in an entry stands for any kind of apostrophe."""

    titles: tuple[str, ...] = ()
    """Abbreviations that never end a sentence."""
    abbreviations: tuple[str, ...] = ()
    """Abbreviations that end a sentence when a capital follows."""
    ordinals: bool = False
    """Whether a small number with a full stop is an ordinal even before a capital."""
    letters: tuple[str, ...] = ()
    """Letters that are written with a mark of punctuation, also at a word's edge."""
    words: tuple[str, ...] = ()
    """Words that begin or end with punctuation."""
    proclitics: tuple[str, ...] = ()
    """Tokens that are written against the next word."""
    enclitics: tuple[str, ...] = ()
    """Tokens that are written against the word before."""
    patterns: tuple[str, ...] = ()
    """Regular expressions for further tokens; they are tried first."""
    sentence_ends: tuple[str, ...] = ()
    """Further tokens that end a sentence, whatever follows. A space stands for the spaces of a
    script that has none between its words."""


def rule_files(language: Language) -> tuple[Path | None, Path | None]:
    return language.data_file(RULES_FILE), language.data_file(ABBREVIATIONS_FILE)


def load_rules(language: Language) -> TokenRules:
    rules_file, abbreviations_file = rule_files(language)
    rules = TokenRules()
    if rules_file:
        rules = read_toml(rules_file, TokenRules)
        _check_patterns(rules_file, rules)
        for entry in rules.sentence_ends:
            if entry != " " and entry.split() != [entry]:
                raise InputError(rules_file, f'the sentence end "{entry}" is not one token.')
    if abbreviations_file:
        listed = _read_abbreviations(abbreviations_file)
        titles = [word for word in listed if word[0].isupper()]
        others = [word for word in listed if not word[0].isupper()]
        rules = replace(
            rules, titles=(*rules.titles, *titles), abbreviations=(*rules.abbreviations, *others)
        )
    return rules


def _read_abbreviations(path: Path) -> list[str]:
    """One abbreviation a line; ``#`` starts a comment."""
    return [word for line in read_lines(path) for word in line.partition("#")[0].split()]


def _check_patterns(path: Path, rules: TokenRules) -> None:
    import regex

    for pattern in rules.patterns:
        try:
            matches_nothing = regex.compile(pattern).fullmatch("")
        except regex.error as error:
            raise InputError(path, f'"{pattern}" is not a regular expression: {error}.') from None
        if matches_nothing:
            raise InputError(path, f'the pattern "{pattern}" matches an empty token.')
