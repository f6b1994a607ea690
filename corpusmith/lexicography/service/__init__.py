"""A corpus's dictionary, coverage and spelling correction."""
