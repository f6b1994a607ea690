"""Remarks for someone who has no terminal.

Services word their remarks for the command line. In a job's, advice that names a command or an
option gives way to the page that does the same, or is left out if no page does.
"""

import re

_CLAUSE_END = re.compile(r"(?<=[.;])\s")
_FOR_TERMINAL = re.compile(r'(?:"|: )corpusmith [a-z]+|(?:^|[ "])--[a-z]')
_IN_BROWSER = {
    "To get one: corpusmith tagger": "Train one on the desk's Tagger page.",
    "--render": "Turn on crawl.render on the desk's Settings page, and crawl again.",
    "--tier": "To change that, upload the file again and choose in its preview.",
}


def for_browser(remark: str) -> str:
    """The first clause says what happened, and always stays."""
    first, *others = _CLAUSE_END.split(remark.replace(" in corpus.toml,", " in the settings,"))
    clauses = [first, *filter(None, map(_reworded, others))]
    return re.sub(r";$", ".", " ".join(clauses))


def _reworded(clause: str) -> str:
    if not _FOR_TERMINAL.search(clause):
        return clause
    return next((advice for named, advice in _IN_BROWSER.items() if named in clause), "")
