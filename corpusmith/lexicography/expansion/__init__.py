"""Vocabulary expansion: likely words that a corpus has not shown yet.

``segmentation`` divides the known words. ``models`` or ``stem_classes`` makes a weighted graph of
the morphs, and ``graphs`` lists its cheapest paths. Start with ``vocabulary.Expander``; others need
only it and ``options``.
"""
