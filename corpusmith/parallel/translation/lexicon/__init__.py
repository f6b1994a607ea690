"""Translation lexicons: word classes with their constraints, and words with their links.

``load`` gathers the files that ``class_files``, ``word_tables`` and ``root_tables`` read into a
``lexicon.Lexicon``. Its ``entries`` are inflected by ``inflection``, and written by
``orthography``.
"""
