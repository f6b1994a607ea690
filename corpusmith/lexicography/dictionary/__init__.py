"""Dictionary entries, and the search for new ones. Start with ``entries``.

``usage`` counts a text's words, ``unknown_words`` classifies those that the analyser lacks, and
``candidates`` proposes lemmas for them. ``stems`` turns accepted entries into the analyser's stems,
and ``export`` writes TEI or a table. Nothing here knows the store.
"""
