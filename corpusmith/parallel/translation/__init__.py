"""Translation, as an aid to a translator.

Start at ``translator.Translator``. ``grammar`` translates by constraints, with the words and
classes of a ``lexicon``. What it cannot cover goes to a corpus's ``memory``, or is put
together ``piecewise`` from its ``phrases``. ``chrf`` scores translations.
"""
