"""Joins the query engine to a corpus folder, and to what an audience may see.

Start at ``searcher.Searcher``, which makes selections; ``redactions`` replaces names in them.
``index`` updates, purges and checks the index, and ``subcorpora`` keeps the named parts. A
``search_request`` is a query with its ``steps``. For a server, ``profile`` and ``text_types``
describe the corpus, and ``reader`` limits what a request is shown, with ``hit_quota``. ``labels``
and ``saved_queries`` keep what editors save, and ``stored_labels`` finds the labels in the index.
``releasing`` frees a replaced index on Windows. Other packages may use all of these but that,
``redactions``, ``hit_quota`` and ``stored_labels``.
"""
