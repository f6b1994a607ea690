"""The steps of a chain of filters, in the words that the address, ``--step`` and pages share.

    near -5..5: QUERY          not near -3..0 in s: QUERY          near 2..4: QUERY
    sample 100                 sample 100 seed 7
    first in text              within en: QUERY                    not within en: QUERY
    labelled: NAME             not labelled: NAME           labelled          not labelled
    translation: WORDS         not translation_es: WORDS

Steps are applied in the order in which they are given, each to the hits that the last one left.
"""

import re
from collections.abc import Callable

from corpusmith.core.errors import UsageError
from corpusmith.query.hits import Hits
from corpusmith.query.limits import Limits
from corpusmith.query.translations.free import is_translation_attribute, translation_search

_NEAR = re.compile(
    r"(not )?near(?: (-?\d{1,9})\.\.(-?\d{1,9}))?(?: in ([^\s:]+))?:\s*(.+)", re.DOTALL
)
_SAMPLE = re.compile(r"sample (\d{1,10})(?: seed (\d{1,10}))?")
_FIRST = re.compile(r"first in (.+)")
_LABELLED = re.compile(r"(not )?labelled(?::\s*(.+))?")
_ALIGNED = re.compile(r"(not )?within ([^\s:]+):\s*(.+)", re.DOTALL)
_FIRST_LANGUAGE = "translation"
_USUAL_DISTANCE = 5


def near_step(query: str, left: int, right: int, within: str | None, *, exclude: bool) -> str:
    structure = f" in {within}" if within else ""
    return f"{'not ' * exclude}near {-left}..{right}{structure}: {query.strip()}"


def sample_step(size: int, seed: int) -> str:
    return f"sample {size} seed {seed}" if seed else f"sample {size}"


def translation_step(language: str, query: str, *, exclude: bool) -> str:
    """``language`` is the code of parallel texts, or an attribute that holds free translations."""
    is_free = is_translation_attribute(language)
    place = language if is_free else f"within {language or _FIRST_LANGUAGE}"
    return f"{'not ' * exclude}{place}: {query.strip()}"


def take_step(
    hits: Hits, step: str, written: Callable[[str], str] = str, limits: Limits | None = None
) -> Hits:
    """The hits that a step keeps. ``written`` prepares the query of a ``near`` step."""
    step = step.strip()
    if found := _NEAR.fullmatch(step):
        negation, low, high, within, query = found.groups()
        before, after = (-int(low), int(high)) if low else [_USUAL_DISTANCE] * 2
        return hits.filter(
            written(query),
            left=before,
            right=after,
            within=within,
            exclude=bool(negation),
            limits=limits,
        )
    if found := _ALIGNED.fullmatch(step):
        language = "" if found[2] == _FIRST_LANGUAGE else found[2]
        return hits.aligned(language, written(found[3]), exclude=bool(found[1]), limits=limits)
    if asked := translation_search(search := step.removeprefix("not ")):
        attribute, words = asked
        return hits.translated(words, attribute=attribute, exclude=search != step, limits=limits)
    if found := _SAMPLE.fullmatch(step):
        return hits.sample(int(found[1]), seed=int(found[2] or 0), limits=limits)
    if found := _FIRST.fullmatch(step):
        return hits.first_in(found[1], limits=limits)
    if found := _LABELLED.fullmatch(step):
        return hits.labelled(found[2], exclude=bool(found[1]), limits=limits)
    raise UsageError(
        f'"{step}" is not a step. Write "near -5..5: WORD", "not near -3..0 in s: WORD", '
        '"sample 100 seed 7", "first in text", "within en: WORD", "translation: WORD", '
        '"labelled: NAME" or "not labelled".'
    )
