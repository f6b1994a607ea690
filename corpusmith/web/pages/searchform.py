"""The search form, which the concordance and the statistics share."""

from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qs

from fastapi import Response

from corpusmith.query.service.labels import label_names
from corpusmith.web.concordance_view import View
from corpusmith.web.corpus_reader import CorpusReader
from corpusmith.web.host import query_string
from corpusmith.web.parameters import Part, Search
from corpusmith.web.rendering import results_page


def search_page(
    reader: CorpusReader, template: str, asked: Part, find: Callable[[], object], **values: Any
) -> Response:
    """``part`` and ``search`` are the parameters that a link to another view takes along.

    The concordance's own options travel through the statistics as one parameter, ``concordance``.
    """
    caller, own = reader.caller, View.model_fields.keys() - {"offset", *Search.model_fields}
    given = asked.given() if isinstance(asked, View) else parse_qs(reader.concordance_view)
    options = {name: value for name, value in given.items() if name in own}
    return results_page(
        caller,
        template,
        find,
        asked=asked,
        profile=reader.profile,
        part=asked.given(Part),
        search=asked.given(Search),
        concordance=query_string(options),
        concordance_options=options,
        labels=label_names(caller.site.workspace) if caller.editor else [],
        **values,
    )
