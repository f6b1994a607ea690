"""Readers of time-aligned transcripts of speech."""
