"""Commands that learn from examples: new words, affix rules and grammars."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from corpusmith.cli.common import Cleared, Lang, Where, command_group, language_of, tell
from corpusmith.cli.files import refuse_overwriting
from corpusmith.cli.lexicography.options import Analysers, Text, open_tools
from corpusmith.core.errors import UsageError
from corpusmith.lexicography.expansion.options import MOST_WORDS, ExpansionModel, Ranking

app = command_group()


@app.command()
def expand(
    text: Text,
    size: Annotated[
        int, typer.Option(min=1, max=MOST_WORDS, metavar="N", help="How many new words.")
    ] = 50_000,
    model: Annotated[
        ExpansionModel, typer.Option(help="How morphs are put together.")
    ] = ExpansionModel.CLASSES,
    ranking: Annotated[Ranking, typer.Option(help="How the words are ordered.")] = Ranking.MIXED,
    lang: Lang = None,
    where: Where = None,
    cleared: Cleared = False,
) -> None:
    """Print likely words that the text does not have, the likeliest first."""
    tools = open_tools(text, None, lang, where, cleared)
    tell(f"Learning from {len(tools.lower_case_counts):,} distinct words. This may take a minute.")
    words = tools.expand(size, model, ranking)
    sys.stdout.writelines(f"{word}\n" for word in words)
    if len(words) < size:
        tell(f"The model makes only {len(words):,} new words from this text.")


@app.command()
def rules(
    examples: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="A table of word, lemma or stem, root and features; or UniMorph, or any lexicon.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The rules, such as verbs.rules.")],
    through: Annotated[
        str | None,
        typer.Option(
            metavar="SCHEME", help="A transliteration that shows the vowels, such as ethiopic-sera."
        ),
    ] = None,
    vowels: Annotated[
        str, typer.Option(metavar="LETTERS", help="The vowels, if they are not the usual ones.")
    ] = "",
    lang: Lang = None,
) -> None:
    """Learn affix rules, templates and alternations from examples. The file is an analyser."""
    from corpusmith.morphology.service.learning import write_learned_rules

    refuse_overwriting(out, [examples])
    learned, skipped = write_learned_rules(examples, out, language_of(lang), vowels, through)
    tell(
        f"Wrote {len(learned.affixes):,} affix rules, {len(learned.templates):,} templates and "
        f"{len(learned.alternations):,} alternations to {out}."
    )
    if skipped:
        tell(f"{skipped:,} examples were left out: they have digits or stars, or are too long.")


@app.command()
def grammar(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="DIR|FILE",
            help="Words with labelled morphemes; or a corpus or a text, for an analyser to label.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The grammar; it ends in .grammar.")],
    least: Annotated[
        int, typer.Option(min=1, metavar="N", help="Leave out what was seen fewer times.")
    ] = 1,
    analyser: Analysers = None,
    lang: Lang = None,
    cleared: Cleared = False,
) -> None:
    """Extract morpheme order, affixes, stems and alternations as a grammar."""
    from corpusmith.morphology.service.learning import grammar_from_analyses, grammar_from_file

    refuse_overwriting(out, [source, *map(Path, analyser or ())])
    if out.suffix != ".grammar":
        raise UsageError(f"{out}: the name of a grammar ends in .grammar.")
    if analyser or cleared or source.is_dir():
        tools = open_tools(source, analyser, lang, cleared=cleared)
        seen = grammar_from_analyses(tools.usage.counts, tools.analyser, out, tools.language, least)
    else:
        seen = grammar_from_file(source, out, language_of(lang), least)
    tell(f"Wrote {out} from {seen.words:,} analyses.")
    if seen.skipped:
        tell(f"{seen.skipped:,} were left out: not letters alone, or too unlike their morphemes.")
