"""Commands for metadata and rights."""

from corpusmith.cli.common import command_group

app = command_group()
