"""Plain words: a query that is matched by its characters, however the corpus was tokenised.

``phrases`` reads the query's text. ``lattice`` finds every way in which a segment's lexicons
(``spellings``) can spell a phrase, and ``matching`` follows those ways through the tokens.
``reading`` decides between CQP and plain words where a query could be either.
"""
