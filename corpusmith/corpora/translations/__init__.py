"""Readers and writers of parallel text: TMX, XLIFF, tables, lines and XCES alignments.

Each reader finds ``Unit``s, and ``units`` makes of them a text in the corpus language that carries
its translations. The writers take sentences that ``parallel.service`` has aligned.
"""
