"""Spell checking, suggestions and correction."""
