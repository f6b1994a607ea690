"""Commands that align files by sentence and by word, with no corpus."""

from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import Encoding, command_group, tell
from corpusmith.cli.files import input_lines, print_text
from corpusmith.core.errors import InputError

app = command_group()
align = command_group("Align a text with its translation, by sentence or by word.")
app.add_typer(align, name="align")


@align.command()
def sentences(
    source: Annotated[Path, typer.Argument(metavar="A", help="A text, with a sentence a line.")],
    target: Annotated[Path, typer.Argument(metavar="B", help="Its translation, likewise.")],
    confidence: Annotated[
        bool, typer.Option("--confidence", help="Add a column with each bead's confidence, 0 to 1.")
    ] = False,
    text: Annotated[
        bool, typer.Option("--text", help="Print the sentences instead of their numbers.")
    ] = False,
    encoding: Encoding = None,
) -> None:
    """Print which lines translate which: a bead a line, with line numbers from 0."""
    from corpusmith.parallel.sentence_alignment.aligner import align_sentences

    texts = _sentences(source, encoding), _sentences(target, encoding)
    alignment = align_sentences(*texts)
    for bead in alignment.beads:
        cells = [
            " ".join(word for at in places for word in lines[at].split())
            if text
            else ",".join(map(str, places))
            for lines, places in zip(texts, (bead.source, bead.target), strict=True)
        ]
        print_text("\t".join([*cells, f"{bead.confidence:.3f}"] if confidence else cells) + "\n")
    if not alignment.is_translation:
        tell(
            f"Warning: {source} and {target} do not seem to be translations of each other: "
            f"only {alignment.matched:.0%} of the shorter one fits. Do not rely on these beads."
        )
    elif alignment.is_too_short:
        tell(f"{source} and {target} are too short to tell whether they translate each other.")


@align.command()
def words(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="PAIRS",
            help="A sentence, a tab and its translation on each line; - for a pipe.",
        ),
    ],
    tokenise: Annotated[
        bool, typer.Option("--tokenise", help="Divide the text into tokens. Default: at spaces.")
    ] = False,
    text: Annotated[
        bool, typer.Option("--text", help="Print both sentences' tokens before the links.")
    ] = False,
    encoding: Encoding = None,
) -> None:
    """Print which words translate which: a line of i-j links for each pair, counted from 0."""
    from corpusmith.parallel.word_alignment.aligner import align_words
    from corpusmith.parallel.word_alignment.pair_files import read_pairs

    pairs = read_pairs(*input_lines(file, encoding), tokenise)
    for pair, links in zip(pairs, align_words(pairs), strict=True):
        cells = [" ".join(tokens) for tokens in pair] if text else []
        print_text("\t".join([*cells, " ".join(f"{i}-{j}" for i, j in links)]) + "\n")


def _sentences(file: Path, encoding: str | None) -> list[str]:
    stream, name = input_lines(file, encoding)
    lines = list(stream)
    if not any(map(str.strip, lines)):
        raise InputError(name, "has no sentence to align.")
    return lines
