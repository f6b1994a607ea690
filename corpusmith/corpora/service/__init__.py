"""Adds files to a corpus folder, and writes its exports and releases."""
