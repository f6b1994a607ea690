from textwrap import dedent

import pytest

from corpusmith.morphology.grammar.engine import load_grammar

NOUNS = """\
letters V a e i o u
property vowel
  front  e i
  back   a o u
archiphoneme A; a if vowel=back; e
classify ..[pt]$ +soft if !hard
rewrite p t -> b d / _$ before <V> if soft
state Start
  <NOUN> -> Number
state Number
  -> Case Number=Sing
  PL:lAr -> Case Number=Plur
state Case final
  DAT:A -> End Case=Dat
  LOC:dA -> Place Case=Loc
state Place final
  KI:ki -> Number derive NOUN
state End final
stems NOUN
  ev kitap
  sanat +hard
guess NOUN .{2,}
"""


@pytest.fixture
def nouns():
    """The text of a small grammar with harmony, an alternation, an exception and a loop."""
    return NOUNS


@pytest.fixture
def grammar(tmp_path):
    """Loads a grammar from its text."""

    def load(text, name="test.grammar"):
        (tmp_path / name).write_text(dedent(text), encoding="utf-8")
        return load_grammar(tmp_path / name)

    return load
