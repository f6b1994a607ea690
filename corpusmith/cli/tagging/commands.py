"""Gathers the commands for tokens, taggers, tagged data, corrections and grammar checking."""

from corpusmith.cli.common import command_group
from corpusmith.cli.tagging import corrections, gold, models, running_text

app = command_group()

_tagger = command_group("Train, run and measure taggers, and check the data that they learn from.")
_tagger.add_typer(models.app)
_tagger.add_typer(gold.app)

app.add_typer(_tagger, name="tagger")
app.add_typer(corrections.app, name="corrections")
app.add_typer(running_text.app)
