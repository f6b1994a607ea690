"""Learns to divide words into morphs and to gloss them, from text that a linguist has glossed.

``sentences`` takes such text from documents. ``model`` is what is stored. ``analyses`` offers a few
analyses of a word, from the morphemes that ``allomorphs`` has found in the glossed words, and
``glosser`` chooses among them by the ``features`` of the sentence. ``train`` fits that choice, and
``evaluation`` scores it.
"""
