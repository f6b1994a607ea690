"""Analysers and grammars learned from examples."""
