"""Tokens, sentence ends and syntactic words, learned from a treebank.

The rule tokeniser divides the text first. Two classifiers then revise its decisions, one at gaps
between characters and one at gaps between tokens, but only at the kinds of gap where they did
better than the rules on held-out training data. A third cuts tokens into syntactic words.

Others use ``train.learn_segmentation``, ``tokeniser.LearnedTokeniser`` and
``reviser.TokenReviser``; ``model.Segmentation`` is what a tagger's file keeps.
"""
