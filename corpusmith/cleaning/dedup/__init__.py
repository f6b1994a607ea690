"""Finds texts and paragraphs that the corpus already has.

Start with ``signatures``, which reduces a text to hashes of its ``words``. ``shared_hashes`` sorts
those of a whole corpus to find the texts that have some in common. ``candidates`` decides which of
them are copies, by the ``comparison`` of pairs. ``paragraphs`` removes from one text what was found
in others. ``cleaning.service.duplicate_search`` joins these to the store.
"""
