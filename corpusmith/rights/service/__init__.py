"""A corpus's permissions, views and pseudonyms."""
