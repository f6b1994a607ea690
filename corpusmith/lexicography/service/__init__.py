"""A corpus's dictionary, coverage and spelling correction.

Start with ``coverage.LexiconTools``, which sets the words that ``running_text`` counts against an
analyser. ``dictionary`` keeps the entries in the store, ``review`` lists what an editor has still
to decide, and ``spelling`` is the correcting step of a build. ``dictionary_files`` imports and
exports for the browser. ``visible_analyser`` and ``uncleared_entries`` apply the texts' rights.
"""
