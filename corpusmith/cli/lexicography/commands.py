"""The command groups ``lexicon`` and ``spell``."""

from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import Encoding, Lang, command_group, language_of, tell
from corpusmith.cli.files import refuse_overwriting
from corpusmith.cli.lexicography import dictionary, learning, spelling

_lexicon = command_group("Compile lexicons, and grow a dictionary and an analyser from a corpus.")


@_lexicon.command("compile")
def compile_lexicon(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="Apertium .dix, UniMorph, the Icelandic CSV, CoNLL-U, word lists or matrices.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The compiled lexicon.")],
    lang: Lang = None,
    encoding: Encoding = None,
) -> None:
    """Compile full-form lexicons into one small file that opens at once."""
    from corpusmith.morphology.service.learning import write_compiled_lexicon

    refuse_overwriting(out, files)
    lexicon = write_compiled_lexicon(files, out, language_of(lang), encoding)
    compiled, size = lexicon.compiled, out.stat().st_size
    tell(
        f"{compiled.entries:,} entries: {lexicon.count_forms():,} forms of "
        f"{lexicon.count_lemmas():,} lemmas. {out} has {size:,} bytes, "
        f"{size / max(1, compiled.entries):.2f} an entry."
    )


_lexicon.add_typer(dictionary.app)
_lexicon.add_typer(learning.app)
app = command_group()
app.add_typer(_lexicon, name="lexicon")
app.add_typer(spelling.app, name="spell")
