"""Work on a corpus folder as a whole: ``backup``, ``verify`` and ``erase``.

``Corpus`` has a method for each. They hold the folder's write lock, and call on the crawler's and
the index's services for those parts of the folder. ``traces`` finds what the rest of a corpus says
of texts that are being erased.
"""
