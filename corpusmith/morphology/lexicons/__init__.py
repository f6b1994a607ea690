"""Full-form lexicons, and adapters for other programs' analysers. Start with ``lexicon``.

The readers in ``formats`` yield ``entries``, whose tags ``tagsets`` translates. ``compiler`` turns
them into ``lemma_edits`` in an ``automaton``, and ``lexicon.Lexicon`` looks words up in that,
with their ``clitics``.
``hunspell``, ``icelandic`` and ``transducers`` wrap other analysers. Others open any of these
through ``morphology.load``, and read entries through ``formats.detect``.
"""
