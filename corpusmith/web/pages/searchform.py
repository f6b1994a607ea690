"""The search form, which the concordance and the statistics share."""

from collections.abc import Callable
from typing import Any

from fastapi import Response

from corpusmith.web.corpus_reader import CorpusReader
from corpusmith.web.parameters import Part, Search
from corpusmith.web.rendering import results_page


def search_page(
    reader: CorpusReader, template: str, asked: Part, find: Callable[[], object], **values: Any
) -> Response:
    """``part`` and ``search`` are the parameters that a link to another view takes along."""
    return results_page(
        reader.caller,
        template,
        find,
        asked=asked,
        profile=reader.profile,
        part=asked.given(Part),
        search=asked.given(Search),
        **values,
    )
