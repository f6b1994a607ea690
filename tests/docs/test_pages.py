"""The manual holds together, and agrees with the program."""

import re
import runpy

import pytest

from corpusmith.core.settings.corpus_toml import Settings
from tests.docs.manual import PAGES, ROOT, prose, read
from tests.releases.test_surface import python_api

LIMITS = ROOT / "docs/limits.md"


def links(page):
    text = re.sub(r"`[^`]*`", "code", prose(page))
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", text) if "://" not in link]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for link in links(page):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page():
    readme, *others = PAGES
    assert {f"docs/{page.name}" for page in others} - set(links(readme)) == set()


def test_the_generated_pages_are_up_to_date():
    for name, content in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]().items():
        assert read(ROOT / "docs" / name) == content, 'run "make docs"'


def test_the_python_page_names_all_that_is_promised():
    promised = [re.match(r"python (?:\w+\.)?(\w+)", line)[1] for line in python_api()]
    assert len(promised) > 100
    assert set(promised) - set(re.findall(r"\w+", read(ROOT / "docs/python.md"))) == set()


def test_the_scripts_and_modules_that_are_named_exist():
    named = {name for page in PAGES for name in re.findall(r"[\w/]+/\w+\.py\b", prose(page))}
    assert len(named) > 20
    folders = ROOT, ROOT / "corpusmith"
    assert {name for name in named if not any((at / name).exists() for at in folders)} == set()


def test_the_settings_that_the_limits_name_exist():
    named = re.findall(r"`(\w+)\.(\w+)`", re.sub(r"^(\|[^|]*){3}", "", read(LIMITS), flags=re.M))
    assert len(named) > 10
    for section, name in named:
        assert hasattr(getattr(Settings(language="und"), section), name)
