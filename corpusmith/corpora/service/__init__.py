"""Adds files to a corpus folder, and writes its exports and releases.

``add`` reads files, and ``intake`` stores texts, a crawl's too. ``matching`` decides which stored
text each one is, and ``replacing`` what becomes of its rights when its content changes.
``extraction`` is the work of the build's extract stage, and ``extract_files`` does it for files
that are in no corpus. ``export`` and ``release`` write texts out; both take them from
``export_texts``, which applies rights and metadata. ``source_texts`` gives the texts that a model
or a word list is made from.
"""
