"""From a page's bytes to clean text in the corpus language, without duplicates.

In the order of a build: ``extraction`` finds a page's main text and metadata; ``cleaner``
normalises a document, filters it with ``langid`` and changes its spelling with ``respelling``;
``dedup`` compares it with other texts. ``keeping`` holds what an editor has chosen to keep, and
``special_letters`` a language's cleaning.toml. None of these knows a store: ``service`` joins them
to a corpus folder. Start with ``extraction.pages.extract_page`` and ``cleaner.Cleaner``. Other
packages may use those two, ``keeping``, ``service``, the HTML and plain-text readers of
``extraction``, ``langid.filter`` and ``respelling.transliteration``.
"""
