"""Texts and paragraphs that the corpus already has."""
