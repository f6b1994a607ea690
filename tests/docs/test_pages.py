"""The manual holds together, and agrees with the program."""

import re
import runpy

import pytest

from corpusmith.core.settings.corpus_toml import Settings
from tests.docs.manual import PAGES, ROOT, prose, read
from tests.releases.test_surface import python_api

LIMITS = ROOT / "docs/limits.md"
ALL_PAGES = [*PAGES, ROOT / "CONTRIBUTING.md", ROOT / "CHANGELOG.md"]


def links(page):
    text = re.sub(r"`[^`]*`", "code", prose(page))
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", text) if "://" not in link]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", ALL_PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for link in links(page):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_no_table_runs_into_the_next():
    header_after_a_row = re.compile(r"^\|.*\n\|.*\n\|[-:|]+\|$", re.MULTILINE)
    assert [page.name for page in ALL_PAGES if header_after_a_row.search(prose(page))] == []


def test_the_readme_lists_every_page():
    readme, *others = PAGES
    assert {f"docs/{page.name}" for page in others} - set(links(readme)) == set()


def test_every_picture_is_shown_and_described():
    shown = re.findall(r"!\[[^]]{15,}\]\((?:docs/)?(images/[^)]+)\)", "".join(map(read, PAGES)))
    assert {ROOT / "docs" / name for name in shown} == set(ROOT.glob("docs/images/**/*.*"))


def test_the_generated_pages_are_up_to_date():
    for name, content in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]().items():
        assert read(ROOT / "docs" / name) == content, 'run "make docs"'


def test_the_python_reference_has_all_that_is_promised_under_its_class():
    reference = read(ROOT / "docs/python-reference.md")
    sections = dict(re.findall(r"^### (\w+)\n(.*?)(?=^##|\Z)", reference, re.M | re.S))
    promised = [re.match(r"python (\w+)(?:\.(\w+))?", line).groups() for line in python_api()]
    assert len(promised) > 100
    for cls, member in promised:
        assert cls in sections
        assert not member or re.search(rf"^- `({cls}\.)?{member}\b", sections[cls], re.M), member


def test_the_scripts_and_modules_that_are_named_exist():
    named = {name for page in ALL_PAGES for name in re.findall(r"[\w/]+/\w+\.py\b", prose(page))}
    assert len(named) > 20
    folders = ROOT, ROOT / "corpusmith"
    assert {name for name in named if not any((at / name).exists() for at in folders)} == set()


def test_the_settings_that_the_limits_name_exist():
    named = re.findall(r"`(\w+)\.(\w+)`", re.sub(r"^(\|[^|]*){3}", "", read(LIMITS), flags=re.M))
    assert len(named) > 10
    for section, name in named:
        assert hasattr(getattr(Settings(language="und"), section), name)
