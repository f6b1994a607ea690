"""The [cleaning] section of corpus.toml."""

from dataclasses import dataclass
from typing import Annotated, Literal

import msgspec

from corpusmith.core.settings.toml import Positive, Seconds, setting

Similarity = Annotated[float, msgspec.Meta(ge=0.7, le=1)]


@dataclass(frozen=True)
class CleaningSettings:
    """How pages become clean text in the corpus language."""

    extraction: Literal["careful", "fast"] = setting(
        "careful",
        'How a page\'s main text is found. "fast" is several times quicker, and lets more menus '
        "and notices through.",
    )
    comments: Literal["drop", "keep"] = setting(
        "drop",
        'Readers\' comments under an article: drop them, or keep each as a div of type "comments". '
        "The posts of a forum are always kept.",
    )
    page_seconds: Seconds = setting(
        60,
        "A page or file whose extraction takes longer is dropped. A PDF has this long for each 100 "
        "pages. 0 means no limit.",
    )
    min_words: Positive = setting(1, "A text that is left with fewer words is dropped.")
    filter_language: bool = setting(
        True,
        "Drop paragraphs in other languages. The filter learns from language/sample.txt and from "
        "the samples of languages to reject in language/neighbours/, if there are any.",
    )
    foreign_letters: str = setting(
        "",
        "Tell-tale letters that neighbouring languages use and this one does not.",
        'foreign_letters = "ыщ"',
    )
    straighten_quotes: bool = setting(True, "Turn typographic quotation marks into \" and '.")
    standardise: bool = setting(
        False,
        "Standardise spelling by the language's standard.rules; the original is kept as orig.",
    )
    transliterate: list[str] = setting(
        [],
        "Transliteration schemes or rule files to apply, in order; the original is kept as orig.",
        'transliterate = ["arabic-tifinagh", "latin-tifinagh"]',
        names="file",
    )
    correct_spelling: bool = setting(
        False,
        'Correct sure misspellings; the original is kept as orig. "corpusmith spell correct DIR" '
        "counts the words that this needs, and turns it on.",
    )
    tables: Literal["keep", "drop"] = setting(
        "keep", 'Tables and runs of numbers: keep them as paragraphs of type "table", or drop them.'
    )
    duplicate_texts: bool = setting(True, "Drop copies and near copies of other texts.")
    similarity: Similarity = setting(
        0.8, "The share of their three-word sequences that near copies have in common, from 0.7."
    )
    duplicate_paragraphs: bool = setting(
        True, "Drop a paragraph when over half of its seven-word sequences were seen before."
    )
    recurring_paragraphs: bool = setting(
        True, "Drop paragraphs that recur on four or more pages of a site."
    )
    prefer: list[str] = setting(
        [],
        "Which copy is kept: that of the earliest FIELD=VALUE here, and else the first added. "
        "A value alone names a source or a site.",
        'prefer = ["source=publisher", "site=example.org"]',
    )
    code_switching: bool = setting(
        False,
        "Keep the other languages of a text that is partly in the corpus language, and give each "
        "sentence its language as lang.",
    )
