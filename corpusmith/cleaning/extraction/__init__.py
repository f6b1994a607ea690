"""The main text and the metadata of a page.

Start with ``pages.extract_page``, and then ``page_text``. ``blocks`` reads HTML as a browser lays
it out. ``boilerplate`` and ``inline_marks`` find what is no text, with ``element_names``.
``main_text`` chooses an article with the help of ``trafilatura_blocks``. ``posts`` finds repeated
posts, ``discussions`` decides what they are, and ``bylines`` and ``post_text`` read each.
``embedded_text`` reads JSON, and ``resiliparse_text`` is the fast alternative. ``page_metadata``
finds title, author and date. ``restoring`` puts back the removed blocks that an editor keeps.
``plain_text`` and ``hyphenation`` recover paragraphs from bare lines. Other packages may use
``pages``, ``blocks``, ``page_metadata``, ``plain_text``, ``resiliparse_text`` and
``robots_directives``.
"""
