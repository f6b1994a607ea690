"""Replacing names, in all their inflected forms.

``namelist`` reads the table of names, ``inflection`` a language's rules for them, ``name_matcher``
finds and replaces them in a string, and ``documents`` in a whole document, with the help of
``divided_tokens``, ``treebank_tokens`` and ``enhanced_relations``. Start at
``pseudonymiser.Pseudonymiser``, which joins these and is all that other packages use.
"""
