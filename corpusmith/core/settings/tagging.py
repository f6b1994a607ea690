"""The [tagging] section of corpus.toml."""

from dataclasses import dataclass

from corpusmith.core.settings.toml import setting
from corpusmith.core.written_tokens import Unit


@dataclass(frozen=True)
class TaggingSettings:
    """How texts are tagged."""

    model: str = setting(
        "",
        'The tagger. "corpusmith tagger use" and "corpusmith tagger fetch" set it. With none, '
        "words get their analyser's preferred reading, or else lemmas from a dictionary.",
        'model = "models/tagger.model"',
        names="file",
    )
    unit: Unit = setting(
        "written",
        'The positions: "written" tokens, or the syntactic "words" into which a treebank or the '
        "tagger divides them. After a change, add any CoNLL-U files again.",
    )
    dictionary_lemmas: bool = setting(
        True, "With no tagger and no analyser, take lemmas from simplemma if it has the language."
    )
    confidence: bool = setting(
        True, 'Keep the attribute "confidence", by which the sentences to correct are chosen.'
    )
    constraint_grammar: str = setting(
        "",
        "A Constraint Grammar that removes wrong readings of the analyser. It needs vislcg3.",
        'constraint_grammar = "language/disambiguation.cg3"',
        names="file",
    )
