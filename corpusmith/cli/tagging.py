"""Gathers the commands for tokens, taggers, tagged data, corrections and grammar checking."""

from corpusmith.cli import tagging_check, tagging_corrections, tagging_gold, tagging_models
from corpusmith.cli.common import command_group

app = command_group()

_tagger = command_group("Train, run and measure taggers, and check the data that they learn from.")
_tagger.add_typer(tagging_models.app)
_tagger.add_typer(tagging_gold.app)

app.add_typer(_tagger, name="tagger")
app.add_typer(tagging_corrections.app, name="corrections")
app.add_typer(tagging_check.app)
