"""The dictionary, the speller and vocabulary expansion."""
