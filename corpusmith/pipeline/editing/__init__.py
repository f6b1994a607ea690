"""A corpus's metadata, rights and pseudonyms."""
