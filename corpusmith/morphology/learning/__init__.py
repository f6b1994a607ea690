"""Analysers and grammars learned from examples. There are two methods.

From words with lemmas and features (``examples``), ``induction`` learns ``affixes`` and
root-and-pattern ``templates``, through a ``romanisation`` if the script hides its vowels.
``rule_files`` stores them, and ``rule_analyser`` applies them. From words divided into labelled
morphs, ``alignment`` and ``morphotactics`` count orders and shapes, and ``grammar_text`` writes a
grammar. Start with ``induction.learn_rules`` or ``morphotactics.observe``.
"""
