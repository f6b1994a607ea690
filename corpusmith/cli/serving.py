"""Commands for the web application."""

from corpusmith.cli.common import command_group

app = command_group()
