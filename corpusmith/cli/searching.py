"""Commands that search and count."""

from corpusmith.cli.common import command_group

app = command_group()
