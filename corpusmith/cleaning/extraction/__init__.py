"""The main text and the metadata of a page."""
