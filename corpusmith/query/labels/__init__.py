"""People's own categories of concordance lines.

``places`` joins labels to hits by their positions, and ``anchors`` finds a labelled line again
after its text has changed. ``service.labels`` stores them.
"""
