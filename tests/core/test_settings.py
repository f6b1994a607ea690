from dataclasses import dataclass, field
from typing import Literal

import pytest

from corpusmith.core.errors import InputError
from corpusmith.core.settings.toml import Seconds, commented_section, edit_toml, read_toml, setting


@dataclass(frozen=True)
class Section:
    """A section."""

    delay: Seconds = setting(1.0, "The pause.")
    mode: Literal["careful", "fast"] = setting("careful", "The mode.")


@dataclass(frozen=True)
class Whole:
    crawl: Section = field(default_factory=Section)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("dealy = 2", 'line 3: "dealy" is not a setting in [crawl]. Did you mean "delay"?'),
        ("mode = 'fsat'", 'line 3: crawl.mode cannot be "fsat". Did you mean "fast"?'),
        ("delay = 'long'", "line 3: crawl.delay: Expected `float`, got `str`"),
        ("delay = -1", "line 3: crawl.delay: Expected `float` >= 0"),
        ("delay = ", "line 3"),
        ("[crawl]", "has this [heading] already"),
    ],
)
def test_a_wrong_setting_is_named_with_its_line(tmp_path, line, message):
    path = tmp_path / "corpus.toml"
    path.write_text(f"[crawl]\n# delay = 1\n{line}\n")
    with pytest.raises(InputError) as caught:
        read_toml(path, Whole)
    assert message in str(caught.value)


def test_a_file_saved_by_notepad_reads_the_same(tmp_path):
    path = tmp_path / "corpus.toml"
    path.write_bytes("[crawl]\r\ndelay = 2\r\n".encode("utf-16"))
    assert read_toml(path, Whole).crawl.delay == 2


def test_editing_keeps_the_comments(tmp_path):
    path = tmp_path / "corpus.toml"
    path.write_text(commented_section("crawl", Section))
    edit_toml(path, ("crawl", "mode"), "fast")
    assert read_toml(path, Whole) == Whole(Section(mode="fast"))
    assert "## The pause.\n# delay = 1.0" in path.read_text()
