"""Interlinear texts: FLEx, Toolbox and CLDF, and what ELAN's reader shares with them.

Each reader makes the ``Phrase``, ``Word`` and ``Morph`` of ``phrases``, and ``documents`` turns
those into tokens and spans. ``tiers`` has the roles that a tier or marker can be given.
"""
