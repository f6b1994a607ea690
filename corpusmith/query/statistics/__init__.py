"""Frequencies, n-grams, collocations, keywords and word sketches."""
