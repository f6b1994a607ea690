"""Commands that write a corpus out."""

from corpusmith.cli.common import command_group

app = command_group()
