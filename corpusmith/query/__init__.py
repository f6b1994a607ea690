"""Searching and counting: the CQP language, the index, concordances and statistics.

Start at ``selection.Selection`` and ``hits.Hits``, the public fronts. A query is parsed (``cqp``),
matched (``matching``, ``plain``) against the ``index`` segments that a ``SearchContext`` leaves
visible, and becomes a ``MatchSet``. ``concordance``, ``sorting`` and ``statistics`` work on those
two classes and never import the fronts. Only ``service`` knows the corpus folder, the store or
rights. Other packages use ``service``, the two fronts with the rows and lines that they return,
``limits``, ``concordance_formats``, and ``cqp.query_builder`` to write a query.
"""
