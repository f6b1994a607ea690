import pytest

from corpusmith.core.language import Language
from corpusmith.text.tokens.proposals import DividedParagraph, propose_rules
from corpusmith.text.tokens.tokeniser import Tokeniser

NOUNS = "casa porta mano luna vita rosa pane sale mare sole"


def proposed(text, language):
    tokeniser = Tokeniser(language)
    paragraphs = [
        DividedParagraph(
            each.words, frozenset(each.glued), frozenset(tokeniser.sentence_ends(each))
        )
        for each in map(tokeniser.tokenise, text.split("\n"))
    ]
    return propose_rules(paragraphs)


@pytest.mark.parametrize(
    ("text", "line", "example"),
    [
        ("Id-dar ta' Pawlu.\nMar ma' ħuh.\nIl-kelb ta' Marija.", 'letters = ["a\'"]', "ta'"),
        ("Ta=ni ka=lo.\nMo=ri sa=ne.", 'letters = ["="]', "Ta=ni"),
        ("Mi !ui ko |hoa ||ama te !ui.", 'letters = ["!", "|"]', "!ui"),
        ("we go // dem come // I see am //\nna so // e do //", 'sentence_ends = ["//"]', "//"),
        (
            NOUNS + "\n" + " ".join(f"il-{noun}" for noun in NOUNS.split()),
            'proclitics = ["il-"]',
            "il-",
        ),
    ],
)
def test_a_rule_is_proposed_with_examples_and_then_no_more(tmp_path, text, line, example):
    [proposal] = proposed(text, Language("mt"))
    assert proposal.line == line
    assert example in proposal.examples[0]
    (tmp_path / "tokens.toml").write_text(line, encoding="utf-8")
    assert proposed(text, Language("mt", tmp_path)) == []


def test_quotations_and_ordinary_punctuation_suggest_nothing():
    text = "He said 'yes' and 'no', then: 'Go.'\nIt's the dogs' turn; tea and/or milk (or both)."
    assert proposed(text + "\nShe said 'so' twice.", Language("en")) == []
