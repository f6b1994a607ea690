"""Dictionary entries, and the search for new ones. Start with ``entries``.

``word_lists`` reads them from files, with ``lift_import`` and ``mdf``, which share ``headwords``.
``usage`` counts a text's words, ``unknown_words`` classifies those that the analyser lacks, and
``candidates`` proposes lemmas for them. ``stems`` turns accepted entries into the analyser's stems,
and ``export`` writes TEI, a table or, with ``lift_export``, LIFT.
Nothing here knows the store.
"""
