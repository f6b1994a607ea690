"""The text of PDF, docx, doc, RTF, odt, EPUB and wiki pages.

``dispatch.extract_document`` is the way in. A format's module has one function, ``extract``, from
bytes to an ``Outcome``, and is imported when a page first needs it. PDF has a package.
"""
