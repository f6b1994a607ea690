"""The pages that everyone may open.

Start at ``concordance``, with its ``searchform``. ``statistics`` and ``thesaurus`` count,
``overview`` describes the corpus, ``corpora`` compares it with others, and ``release`` offers it
for download.
"""
