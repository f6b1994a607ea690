"""Cleaning for a corpus folder: the stored signatures, learned spellings and counts of losses."""
