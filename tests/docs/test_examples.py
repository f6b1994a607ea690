"""Every command and Python example of the manual works, and prints what its page shows."""

import re
import shutil

import pytest

from tests.docs.manual import PAGES, prose, read, steps, words_of
from tests.docs.reader import Reader, find_command, parse

WITH_EXAMPLES = [page for page in PAGES if re.search("```(console|python)", read(page))]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.stem)
def test_a_page_can_be_followed_from_top_to_bottom(page, desk, port, cli, tool, request):
    text = read(page)
    if "corpusmith check" in text:
        tool("vislcg3")
    if not re.search(r"^\$ corpusmith (new|demo) news", text, re.MULTILINE):
        shutil.copytree(request.getfixturevalue("news"), "news")
    reader = Reader(cli, port)
    for step in steps(page):
        reader.follow(step)


@pytest.mark.parametrize(
    "line",
    [
        "corpusmith crawl news https://other.example/",
        "corpusmith crawl news other.example",
        "corpusmith crawl news http://127.0.0.1:2/",
        "corpusmith crawl news 192.0.2.1",
        'corpus.crawl("https://news.example.other.example/")',
    ],
)
def test_a_line_that_names_another_host_is_not_run(line):
    with pytest.raises(ValueError, match="Not run"):
        Reader(cli=None, port=1).localised(line)


def test_a_line_that_is_not_run_is_still_parsed():
    with pytest.raises(Exception, match="No such option"):
        parse(["serve", "news", "--prot", "1"])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_commands_and_options_named_in_passing_exist(page):
    for line in re.findall(r"`corpusmith ([a-z][^`]*)`", prose(page)):
        command, arguments = find_command(words_of(line.removesuffix(" ...")))
        known = {spelling for parameter in command.params for spelling in parameter.opts}
        assert {word for word in arguments if word.startswith("--")} <= known, line
