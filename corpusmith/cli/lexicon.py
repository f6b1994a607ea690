"""Commands of the lexicon workshop."""

from corpusmith.cli.common import command_group

app = command_group()
