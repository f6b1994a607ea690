"""The main text and the metadata of a page.

Start with ``pages.extract_page``. ``blocks`` reads HTML as a browser lays it out, ``boilerplate``
removes what the markup names as menus and notices, and ``main_text`` chooses among the rest with
the help of ``trafilatura_blocks``. ``resiliparse_text`` is the fast alternative. ``page_metadata``
finds title, author and date. ``plain_text`` and ``hyphenation`` recover paragraphs from bare lines.
Other packages may use ``pages``, ``blocks``, ``page_metadata``, ``plain_text`` and
``resiliparse_text``.
"""
