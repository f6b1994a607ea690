"""The [metadata] and [rights] sections of corpus.toml."""

from dataclasses import dataclass
from typing import Literal

from corpusmith.core.settings.toml import Positive, setting

FieldType = Literal["text", "integer", "number", "date", "boolean", "url"]


@dataclass(frozen=True)
class FieldSettings:
    """One declared field. What is left out stays as the built-in field of that name has it."""

    type: FieldType | None = None
    values: tuple[str, ...] = ()
    private: bool | None = None
    identifying: bool | None = None


@dataclass(frozen=True)
class MetadataSettings:
    """The fields that describe texts and speakers, and the design of the corpus."""

    text: dict[str, FieldSettings] = setting(
        {},
        'Fields of texts, besides the built-in ones. "type" is text, integer, number, date, '
        'boolean or url; "values" closes the vocabulary; "private" keeps a field from visitors '
        'and releases; "identifying" does so only where the author is to be anonymous.',
        'text.genre = { values = ["news", "fiction", "official"] }',
    )
    div: dict[str, FieldSettings] = setting(
        {},
        "Fields of the parts of a text, such as a magazine's articles. They have the fields of "
        "texts too.",
        'div.page = { type = "integer" }',
    )
    speaker: dict[str, FieldSettings] = setting(
        {},
        "Fields of speakers, besides the built-in ones.",
        'speaker.dialect = { values = ["Connachta", "Mumhain", "Ulaidh"] }',
    )
    speaker_codes: Literal["file", "corpus"] = setting(
        "file",
        'What a transcript\'s speaker labels mean. "file": nothing outside that file, so each '
        'speaker is given a code. "corpus": they are codes, the same in every file.',
    )
    pseudonyms: str = setting(
        "pseudonyms.csv",
        'A table with the columns "name" and "pseudonym". A build replaces its names.',
        names="file",
    )
    pseudonyms_in: Literal["spoken", "all"] = setting(
        "spoken", 'Where names are replaced: in "spoken" texts, or in "all".'
    )
    design: dict[str, dict[str, int | str]] = setting(
        {},
        "Targets for the values of a field: a share of the corpus, or a number of words.",
        'design.genre = { news = "40%", fiction = "25%", official = 200_000 }',
    )
    target_words: Positive | None = setting(
        None,
        "The planned size of the corpus. Without it, the design's shares are of the present size.",
        "target_words = 1_000_000",
    )


@dataclass(frozen=True)
class RightsSettings:
    """How permissions are asked for, and the licence of a release."""

    sender: str = setting(
        "", "Who signs request letters.", 'sender = "Corpus team <corpus@example.org>"'
    )
    letter: str = setting(
        "",
        "The template of a request letter. Default: a built-in one.",
        'letter = "letter.txt"',
        names="file",
    )
    reminder: str = setting(
        "",
        "The template of a reminder. Default: a built-in one.",
        'reminder = "reminder.txt"',
        names="file",
    )
    wait_days: Positive = setting(30, "Days to wait for an answer after each contact.")
    contacts_before_refusal: Positive = setting(
        2, "After this many unanswered contacts and the wait, a holder counts as having refused."
    )
    licence: str = setting(
        "",
        "The licence of a release. Texts with a licence of their own keep it.",
        'licence = "CC BY-NC 4.0"',
    )
    licence_file: str = setting(
        "",
        "A file with the full terms of that licence.",
        'licence_file = "licence.txt"',
        names="file",
    )
