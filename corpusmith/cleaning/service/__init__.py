"""Cleaning for a corpus folder: all of its SQL and stored files.

``compared_texts`` says which texts take part in duplicate detection, and ``signature_index`` finds
the copies among them. ``spellings`` learns how to restore missing letters. ``losses`` warns of a
language filter that drops most texts. ``site_losses`` finds sites that lose most to extraction.
The build's stages call these.
"""
