"""Language identification: whether a paragraph is in the corpus language.

Start with ``filter``, which describes the method. Others make a ``config.LanguageFilterConfig`` and
pass it to ``filter.load_filter``. Behind it, ``samples`` reads the user's samples, ``profiles``
scores a text against each, and ``py3langid_model`` supplies the built-in languages, from
``py3langid_arrays`` and with ``score_kernel``. ``scripts`` knows a language's scripts, and
``context`` settles doubtful paragraphs by their neighbours. ``code_switching`` marks the sentences
of a text that is kept with its other languages.
"""
