"""Holders, statuses, letters, visibility, privacy and pseudonyms."""
