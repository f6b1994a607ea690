"""The editing desk: the pages that only editors may open.

Each module has the routes of one part. ``sources``, ``crawls``, ``build``, ``dropped`` and ``jobs``
make the corpus; ``texts``, ``clearance`` and ``history`` edit metadata and rights; ``tags``,
``tagger``, ``dictionary``, ``translations`` and ``translate`` work on the language.
"""
