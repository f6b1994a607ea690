"""Turns the advice in a message, where it names a command or a flag, into what to do on a page.

Messages are written once, for the command line. A test holds each pattern to a real message.
"""

import re

_CHOOSE_COLUMN = "Choose the column with the texts in the file's preview."
_CHOOSE_TIERS = "Choose the role of each tier in the file's preview."
FOR_PAGES = {
    r"Name the column or key with the texts by --text-column\.": _CHOOSE_COLUMN,
    r"Head each column with its language's code, or name them, as in --text-column .*=2\.": (
        "Head each column with its language's code, or choose the column with the texts in the "
        "file's preview."
    ),
    r"--text-column and --translation CODE=COLUMN name others\.": _CHOOSE_COLUMN,
    r"--tier NAME=ROLE changes that\.": "The file's preview lets you change that.",
    r"Name one with --tier \w+=speech\.": _CHOOSE_TIERS,
    r'^.* has no index yet\. "corpusmith build" makes it\.': (
        "This corpus can be searched once it has been built."
    ),
    r'Run "corpusmith build"(, then release again| first)\.': (
        'Press "Build now" on Desk: Jobs, and then try again.'
    ),
    r"To get one: corpusmith tagger .*": "You can train one on Desk: Tagger.",
    r'Try "corpusmith crawl" with --render\.': "Let the crawler run scripts, on Desk: Settings.",
    r'Set "contact" in corpus\.toml, so that the owners of sites can reach you\.': (
        "Give a contact address on Desk: Settings, so that the owners of sites can reach you."
    ),
    r'Set "licence" under \[rights\] in corpus\.toml\.': "Name one on Desk: Settings.",
    r'Set "creators" under \[release\] in corpus\.toml\.': "Name its creators on Desk: Settings.",
    r"Record permissions with, for example:\n.*\n.*": "Record permissions on Desk: Clearance.",
    # Where an upload waited on the server says nothing to its sender.
    r"^(/|\w:\\).*?[/\\]\.uploads[/\\]": "",
}
_HAS_ADVICE = re.compile(r"--|corpusmith |corpus\.toml|\.uploads")
_CLAUSE_END = re.compile(r"(?<=[.;])\s")
_FOR_TERMINAL = re.compile(r'(?:"|: )corpusmith [a-z]+|(?:^|[ "])--[a-z]')


def for_pages(message: object) -> str:
    text = str(message)
    if _HAS_ADVICE.search(text):
        for pattern, advice in FOR_PAGES.items():
            text = re.sub(pattern, advice, text)
    return text


def remark_for_pages(remark: str) -> str:
    """Also leaves out advice that no page can follow, but never the first clause."""
    reworded = for_pages(remark).replace(" in corpus.toml,", " in the settings,")
    first, *others = _CLAUSE_END.split(reworded)
    clauses = [first, *(clause for clause in others if not _FOR_TERMINAL.search(clause))]
    return re.sub(r";$", ".", " ".join(clauses))
