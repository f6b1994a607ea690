"""The manual builds as a site in MkDocs's strict mode, in which a broken link is an error."""

import json
import subprocess
import sys
import tomllib

import corpusmith
from tests.docs.manual import PAGES, ROOT, read


def test_the_site_has_every_page_in_its_search_and_keeps_examples_as_they_are(tmp_path):
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "--quiet", "-d", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    entries = json.loads(read(tmp_path / "search/search_index.json"))["docs"]
    assert {f"{page.stem}/" for page in PAGES[1:]} <= {entry["location"] for entry in entries}
    queries = read(tmp_path / "queries/index.html")
    assert "The\tthe\tDET" in queries
    assert "\\|" not in read(tmp_path / "commands/index.html")
    assert (tmp_path / "project/LICENSE").is_file()


def test_the_version_is_the_same_wherever_it_stands():
    version = corpusmith.__version__
    assert tomllib.loads(read(ROOT / "pyproject.toml"))["project"]["version"] == version
    assert f"\nversion: {version}\n" in read(ROOT / "CITATION.cff")
    assert f"\n## {version}\n" in read(ROOT / "CHANGELOG.md")
