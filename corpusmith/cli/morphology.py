"""Commands for analysers."""

from corpusmith.cli.common import command_group

app = command_group()
