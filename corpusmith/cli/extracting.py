"""Commands that clean single files, with no corpus."""

from corpusmith.cli.common import command_group

app = command_group()
