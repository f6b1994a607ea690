"""Finds the labels and messages that Python code writes in English and that pages show.

The code is not marked, since the command line and the API share it and stay English. Labels are
read from their tables. Sentences are read from the source of the modules in ``MODULES``, and
each field of an f-string becomes a placeholder. ``Wording.translated`` recognises the result.
"""

import ast
import re
import tomllib
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import get_args, get_type_hints

from corpusmith.core.settings.corpus_toml import Settings
from corpusmith.crawler.report import Ending
from corpusmith.jobs.advice import FOR_PAGES
from corpusmith.lexicography.dictionary.word_kinds import WordKind
from corpusmith.library.settings_form import OFFERED
from corpusmith.query.statistics import relation_names
from corpusmith.query.statistics.pattern_relations import DEFAULT_FILE
from corpusmith.rights.holders import DETAILS
from corpusmith.rights.status import Status
from corpusmith.web.interface.catalogue import PLACEHOLDER
from corpusmith.web.interface.wording import SENTENCE_END, counted_forms
from corpusmith.web.pages.statistic_tables import HEADINGS

PACKAGE = Path(__file__).parents[2]
MODULES = """
    core/errors.py query/cqp/scanner.py query/cqp/catalogue.py query/cqp/parser.py
    query/cqp/patterns.py query/cqp/conditions.py query/diagnosis/*.py
    query/statistics/keywords.py query/statistics/trends.py query/statistics/collocations.py
    query/service/reader.py query/statistics/thesaurus.py query/statistics/sketches.py
    query/statistics/examples.py query/translations/equivalents.py library/language_names.py
    web/access.py web/errors.py web/host.py web/rate_limits.py web/statistics.py web/pages/*.py
    web/library/*.py
"""
"""Where the messages are that someone who searches meets most."""

_PHRASES = """
    Fetched | Added from files | Waiting for a build | Kept | Several languages, or none
    a word, in any case | words that begin so | every form of a lemma | an adjective before a noun
    a verb and its object, in any order | a word and the two tokens after it
    There is no attribute "%(name)s". | The attributes are: %(names)s.
    The token attributes are: %(names)s. | The structures are: %(names)s.
    %(number)s of %(number2)s tokens have no %(field)s.
    With %(difference)s there is %(found)s: add the flag %%%(more)s.
    Try again in %(number)s seconds.
    concordances only | author anonymous | %(share)s%% of each text | until %(date)s
    left | node | right | random | all | corrected | doubtful | month | year | decade
    standard | shortest | longest | traditional | labelled | not labelled
    %(number)s per million | about %(number)s per million | %(number)s of %(number2)s hits
    %(counted)s in a sample of %(number)s of %(number2)s
    %(relation)s, with “%(adposition)s” | %(relation)s, in the %(case)s | %(relation)s: %(word)s
"""
"""What is no whole sentence, and is in no table."""
_SENTENCE = re.compile(r'[A-Z"%].* .*[.?]')
_GLUED = re.compile(r"^%\(\w+\)s ?[A-Z]")
"""A field that holds a sentence of its own, which is recognised by itself."""

Message = tuple[str, ...]
"""The English singular, and the plural if there is one."""


def python_messages() -> Iterator[tuple[Message, str]]:
    """Each with the file that it is from."""
    here = Path(__file__).relative_to(PACKAGE).as_posix()
    for phrase in re.split(r" \| |\n +", _PHRASES.strip()):
        yield (phrase,), here
    for label in _labels():
        yield (label.replace("%", "%%"),), here
    yield counted_forms("hit"), here
    yield ("the query has %(count)s hit", "the query has %(count)s hits"), here
    for pattern in MODULES.split():
        for path in sorted(PACKAGE.glob(pattern)):
            for message in _messages(ast.parse(path.read_text(encoding="utf-8"))):
                yield message, path.relative_to(PACKAGE).as_posix()


def _labels() -> Iterator[str]:
    yield from (*HEADINGS.values(), *get_args(Ending), *DETAILS, *map(str, (*Status, *WordKind)))
    for names in relation_names.NAMES.values():
        yield from names
    yield from relation_names.CASES.values()
    yield from filter(None, FOR_PAGES.values())
    for relation in tomllib.loads(DEFAULT_FILE.read_text(encoding="utf-8"))["relation"]:
        yield from filter(None, (relation["name"], relation.get("inverse")))
    offered = " ".join(OFFERED.values()).split()
    for section, kind in get_type_hints(Settings).items():
        for setting in fields(kind) if is_dataclass(kind) else ():
            if f"{section}.{setting.name}" in offered:
                yield setting.metadata["meaning"]


def _messages(node: ast.AST) -> Iterator[Message]:
    match node:
        case ast.Expr(ast.Constant()) | ast.Call(ast.Attribute(ast.Name("logger"))):
            return
        case ast.Call(ast.Name("Field" | "Query")):
            return  # These describe the API.
        case ast.Call(ast.Name("counted"), [_, ast.Constant(str(noun))]):
            yield counted_forms(noun)
        case ast.Constant(str()) | ast.JoinedStr():
            for sentence in SENTENCE_END.split(_as_message(node).strip()):
                has_words = re.search("[A-Za-z]{2}", PLACEHOLDER.sub("", sentence))
                if has_words and _SENTENCE.fullmatch(sentence) and not _GLUED.search(sentence):
                    yield (sentence,)
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.JoinedStr) and isinstance(child, ast.Constant)):
            yield from _messages(child)


def _as_message(node: ast.Constant | ast.JoinedStr) -> str:
    message = ""
    for part in node.values if isinstance(node, ast.JoinedStr) else [node]:
        if isinstance(part, ast.FormattedValue):
            name = _placeholder(part)
            earlier = len(re.findall(rf"%\({name}\d*\)", message))
            message += f"%({name}{earlier + 1 if earlier else ''})s"
        elif isinstance(part, ast.Constant):
            message += str(part.value).replace("%", "%%")
    return message


def _placeholder(field: ast.FormattedValue) -> str:
    if field.format_spec and "," in ast.unparse(field.format_spec):
        return "number"
    names: list[str] = re.findall(r"[a-z][a-z_]*", ast.unparse(field.value).lower()) or ["value"]
    return names[0] if names[0] in ("counted", "has") else names[-1]
