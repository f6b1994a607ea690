"""A corpus's analyser, dictionary and spelling."""
