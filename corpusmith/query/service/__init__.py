"""Joins a corpus's index with what an audience may see."""
