"""Hits as lines to be read.

Start at ``lines``, which gives a hit its context and takes divided words from ``written_forms``.
``sorting`` orders the hits, and ``formats`` makes rows, records, citations and terminal text.
``trees`` gives a line's dependency tree, which ``tree_drawing`` draws. ``interlinear`` gives its
morphs and glosses, which ``leipzig`` writes as an example.
"""

from corpusmith.query.concordance.lines import Line, Passage

__all__ = ["Line", "Passage"]
