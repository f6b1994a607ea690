"""Searching and counting: the CQP language, the index, concordances and statistics.

Start at ``selection.Selection`` and ``hits.Hits``, the public fronts. A query is parsed (``cqp``),
matched (``matching``, ``plain``) against what is ``visible`` of the ``index``, and becomes a
``MatchSet``. ``concordance``, ``statistics``, ``labels``, ``translations`` and ``diagnosis`` work
on that and on a ``SearchContext``, and never import the fronts; ``notebooks`` shows results in
pandas and Jupyter. ``positions``, ``regions``, ``folding`` and ``limits`` serve them all. Only
``service`` knows the corpus folder, the store or rights. Other packages use ``service``, the two
fronts with the rows and lines that they return, ``limits``, ``concordance.formats``, and
``cqp.query_builder``.
"""
