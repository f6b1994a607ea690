"""Which sentences of a text translate which sentences of another, with no dictionary.

Start at ``aligner.align_sentences``. A bead is a run of sentences with the run that translates it.
``bead_scores`` weighs possible beads by ``lengths`` and by a ``lexicon`` that is learned from the
two texts, and ``search`` finds the best sequence of them within a ``band``. ``anchors`` finds
beforehand where the texts probably meet.
"""
