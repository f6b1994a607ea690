"""Frequency lists, n-grams, collocations, keywords and word sketches.

Each has a module that takes a ``SearchContext``, a ``MatchSet`` or a ``Focus`` and returns rows;
start at ``frequencies``. ``vocabulary`` gives values one numbering across segments, ``row_counts``
counts rows of those numbers, ``measures`` has the formulas and ``table`` orders the result. Other
packages call the methods of ``Selection`` and ``Hits``, and import only the types of the rows.
"""
