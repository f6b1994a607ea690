"""Cleaning for a corpus folder: all of its SQL and stored files.

``compared_texts`` says which texts take part in duplicate detection. ``duplicate_search`` finds the
copies among them, with ``text_pairs`` to compare their words, and ``duplicate_findings`` reads what
it found. ``spellings`` learns how to restore missing letters. ``losses`` warns of a language filter
that drops most texts. ``site_losses`` finds sites that lose most to extraction. ``review`` records
what an editor keeps by hand. The build's stages call these. ``reviewed_text`` shows one text with
all that it has lost.
"""
