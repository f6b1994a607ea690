"""Parallel text: texts with their translations, aligned by sentence and by word.

``sentence_alignment`` and ``word_alignment`` work on plain strings. ``file_names`` pairs files,
``lengths`` tells whether lines are aligned already, ``beads`` aligns tokenised texts, and ``mends``
lays editors' changes over the result. ``service`` keeps a corpus's translations and their
alignments; start reading at ``service/__init__.py``. ``translation`` drafts new translations, by a
grammar and from those. From word links, ``equivalents`` counts the translations of words, and
``projection`` carries tags over.
"""
