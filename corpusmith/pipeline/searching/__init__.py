"""Joins the index with what an audience may see."""
