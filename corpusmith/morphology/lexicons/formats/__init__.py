"""One reader for each format of lexicon.

Start with ``detect.read_entries``, which tells the format from the content. ``rows`` splits a table
of any kind into cells, and ``wordlists`` finds what its columns hold.
"""
