"""Extensible Dependency Grammar for translation, after Gasser's L3.

A sentence and its translation are one set of nodes with five graphs: dominance and word order in
each language, and the semantics between them. ``transfer`` is the way in. It runs ``parsing`` and
then ``generation``, which post the constraints of ``dominance`` and ``precedence`` for the
``solver``. ``multigraph`` is the result, and draws it.
"""
