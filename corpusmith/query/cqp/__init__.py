"""The query language: from text to a syntax tree, and back to text.

Start at ``parser.parse``. ``scanner`` cuts the text into lexemes; ``parser``, ``patterns``,
``trees``, ``conditions`` and ``operands`` descend through the query, and build the nodes of
``syntax``. Names are checked against a ``catalogue``, and ``strings`` analyses regular
expressions. Code outside ``query`` writes queries with ``query_builder``, which quotes values.
"""
