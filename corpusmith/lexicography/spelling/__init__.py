"""Spell checking, suggestions and correction. Start with ``speller.Speller``.

``known_words`` gives it an analyser's vocabulary, ``candidates`` finds the words near a
misspelling, and ``error_model`` prices the typos. ``autocorrect`` applies sure corrections to a
paragraph, and ``hunspell_export`` writes a dictionary for other programs. ``lexicon_gaps`` says
whether a lexicon knows enough of a text to correct it.
"""
