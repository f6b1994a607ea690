"""Finds texts and paragraphs that the corpus already has.

Start with ``signatures``, which reduces a text to hashes of its ``words``. ``paragraphs`` removes
from one text what was found in others. The search among all texts needs the store, and is
in ``cleaning.service.signature_index``, which is this package's only user besides the build.
"""
