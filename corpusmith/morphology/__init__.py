"""Grammars and lexicons: analysis, generation, learning and spelling."""
