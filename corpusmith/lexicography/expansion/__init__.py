"""Vocabulary expansion: likely words that a corpus has not shown yet."""
