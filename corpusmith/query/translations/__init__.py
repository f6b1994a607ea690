"""Searching parallel text: from hits to their translations.

``side`` joins a language's index with the stored alignments, and ``steps`` keeps hits by what their
translations say. ``lines`` puts translations beside concordance lines, and ``equivalents`` counts
the words that translate the hits. ``cqp/translations.py`` reads the notation. ``free`` searches
the translations that sentences have as attributes.
"""
