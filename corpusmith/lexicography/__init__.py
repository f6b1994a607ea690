"""The dictionary, the speller and vocabulary expansion, all built on ``morphology``.

``dictionary`` merges and exports entries, and proposes new ones from unknown words. ``spelling``
checks and corrects words, and ``expansion`` predicts words that a corpus has not shown. Other
packages use ``service`` and the plain types that it returns; start with
``service.coverage.LexiconTools``.
"""
