"""Commands that look after a corpus folder."""

from corpusmith.cli.common import command_group

app = command_group()
