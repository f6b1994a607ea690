"""The [web] section of corpus.toml. It stands here so that reading it loads no web framework."""

from dataclasses import dataclass
from typing import Literal

from corpusmith.core.settings.toml import Positive, Seconds, setting

ReleaseFormat = Literal[
    "tei",
    "xces",
    "vertical",
    "cwb",
    "sketch",
    "conllu",
    "jsonl",
    "text",
    "tmx",
    "moses",
    "cesalign",
    "sqlite",
    "parquet",
]


@dataclass(frozen=True)
class WebSettings:
    """The web application, and what "corpusmith serve --public" allows its visitors."""

    about: str = setting(
        "", "A few sentences for the front page.", 'about = "News texts from 2010 to 2020."'
    )
    published: bool = setting(
        False, "Whether the visitors of a public library see this corpus. Its editors always do."
    )
    url: str = setting(
        "",
        "The address at which a reverse proxy offers the public server.",
        'url = "https://corpus.example.org/news"',
        names="address",
    )
    proxies: tuple[str, ...] = setting(
        ("127.0.0.1", "::1"),
        "The reverse proxies whose X-Forwarded-For header is believed.",
        names="address",
    )
    audio_folder: str = setting(
        "audio",
        'The folder of the recordings that the field "audio" names. No other is served.',
        names="file",
    )
    public_audio: bool = setting(
        False,
        "Whether visitors may hear the recordings of texts that are cleared with no conditions. "
        "Names are not hidden in a recording.",
    )
    release_formats: tuple[ReleaseFormat, ...] = setting(
        ("tei", "vertical", "conllu", "text"),
        "The formats in which visitors who register can download a release; [] offers none.",
    )
    seconds: Seconds = setting(10.0, "A visitor's query is stopped after this long; 0: never.")
    megabytes: Positive = setting(512, "The memory that a visitor's query may take.")
    context: Positive = setting(
        50, "The most tokens that a visitor sees of a hit, and on each side of it."
    )
    download_hits: Positive = setting(10_000, "The most hits or rows in a visitor's download.")
    requests_per_minute: Positive = setting(
        1200, "The requests that the visitors at one address may make in a minute."
    )
