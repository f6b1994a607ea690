"""Constraint Grammar, through the program vislcg3.

``vislcg`` runs a grammar over cohorts of readings. ``disambiguation.ConstrainedLabeller`` lets one
overrule a tagger, and ``grammar_checker.GrammarChecker`` lets one mark errors, which ``check_file``
places in a file. ``includes`` finds the files that a grammar is made of.
"""
