"""Interlinear texts: FLEx, Toolbox and CLDF, and what ELAN's reader shares with them.

Each reader makes the ``Phrase``, ``Word`` and ``Morph`` of ``phrases``, and ``documents`` turns
those into tokens and spans. ``from_tokens`` goes the other way, for the writers.

ELAN and Toolbox are first read as ``tiers``. ``roles`` chooses what each tier is, from the
hierarchy and from ``tier_evidence``, and ``assembly`` makes the phrases. ``markers`` and
``columns`` recover the hierarchy that Toolbox shows only by its layout.
"""
