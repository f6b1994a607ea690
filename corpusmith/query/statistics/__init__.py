"""Frequency lists, n-grams, collocations, keywords, word sketches, distributions and trends.

Each has a module that takes a ``SearchContext``, a ``MatchSet`` or a ``Focus`` and returns rows;
start at ``frequencies``. ``vocabulary`` gives values one numbering across segments, ``row_counts``
counts rows of those numbers, ``measures`` and ``dispersion`` have the formulas, ``listing`` chooses
and orders the rows, and ``table`` holds them. ``sketches`` and ``sketch_differences`` list the
``relation_counts`` of ``pattern_relations`` or of ``dependency_relations``; ``dependencies`` reads
trees as relations, which ``relation_names`` names. ``thesaurus`` compares the ``word_vectors``
of ``word_contexts``; ``examples`` ranks sentences and ``terms`` phrases.

``distribution`` and ``trends`` give rates by field and by period, and ``charts`` draws them.
``methods``, ``hit_methods`` and ``dictionary_methods`` offer all this on the fronts. Other packages
call the methods of ``Selection`` and ``Hits``, and import only the types of the rows and what shows
a table.
"""
