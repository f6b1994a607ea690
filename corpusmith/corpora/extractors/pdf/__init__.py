"""PDF files: words and reading order are rebuilt from where the glyphs stand.

``document.extract`` is the way in. A page goes through ``glyphs`` (what is drawn where, with
``fonts``), ``segments`` and ``columns`` (lines in reading order), and ``lines`` (their text, with
``clusters``, ``bidi`` and ``vowel_signs``). ``legibility`` judges the result, and ``ocr`` reads the
pages that fail. Then ``running_heads``, ``footnotes``, ``paragraphs`` and ``line_breaks`` work
on all pages.

Lengths are in points, x grows along a line and y down the page. An em is the size of the type.
"""
