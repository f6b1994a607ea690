"""Which words of a sentence translate which words of another, learned from the pairs alone.

Start at ``aligner.align_words``. ``training`` fits the models, with the inner loops in ``kernels``.
``word_forms`` and ``cognates`` compare words across languages and scripts, and serve the sentence
aligner too.
"""
