"""Adds files to a corpus folder, and writes its exports and releases.

``add`` reads files, and ``intake`` stores texts, a crawl's too. ``extraction`` is the work of the
build's extract stage, and ``extract_files`` does it for files that are in no corpus. ``export`` and
``release`` write texts out; both take them from ``export_texts``, which applies rights and
metadata.
"""
