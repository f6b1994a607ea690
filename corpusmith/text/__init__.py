"""Decoding, normalising, tokens, dates, character n-grams, tables and XML."""
