"""Constraint Grammar, through the program vislcg3."""
