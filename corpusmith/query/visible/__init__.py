"""The index as one audience sees it. Every search and statistic reads the index through this.

Start at ``search_context``, which has a ``segment.VisibleSegment`` for each segment. ``names`` has
the attributes and structures that may be known of, ``quotable`` the parts of texts that may be
shown, and ``redaction`` the names that are replaced. ``derived_attributes`` adds ``lc`` and its
like, and ``value_counts`` counts an attribute's values in the visible texts alone.
"""
