"""Bibles in USFM and USX, the formats of Paratext. Both readers write through ``books.Book``."""
