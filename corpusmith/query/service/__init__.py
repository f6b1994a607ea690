"""Joins the query engine to a corpus folder, and to what an audience may see.

Start at ``searcher.Searcher``, which makes selections; ``redactions`` replaces names in them.
``index`` updates, purges and checks the index, and ``subcorpora`` keeps the named parts. For a
server, ``profile`` describes the corpus, ``reader`` limits what a request is shown, and
``distribution`` counts hits by category. ``labels`` and ``saved_queries`` keep what editors save,
and ``stored_labels`` finds the labels in the index. Other packages may use all of these but
``redactions`` and ``stored_labels``.
"""
