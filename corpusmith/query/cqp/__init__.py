"""The query language: from text to a syntax tree."""
