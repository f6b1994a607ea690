"""Whether a paragraph is in the corpus language."""
