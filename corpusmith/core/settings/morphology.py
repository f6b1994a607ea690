"""The [morphology] section of corpus.toml."""

from dataclasses import dataclass

from corpusmith.core.settings.toml import setting


@dataclass(frozen=True)
class MorphologySettings:
    """Which analyser gives the words their readings."""

    analysers: list[str] = setting(
        [],
        "Grammars, lexicons and language codes, asked in turn until one knows the word. Paths are "
        "relative to the corpus folder. With none, the corpus language's own analyser is used: "
        "language/morphology.grammar, or else the one that is installed. The first grammar also "
        "gets the stems in language/stems/*.tsv.",
        'analysers = ["models/names.tsv", "tr"]',
        names="file",
    )
    enabled: bool = setting(True, "Whether words are analysed at all.")
