"""Morphological analysis and generation.

Start with ``analyser.Analyser``, which chains sources of analyses. There are three kinds:
``grammar`` runs written grammars, ``lexicons`` holds full-form lists and other programs' analysers,
and ``learning`` induces rules and grammars from examples. ``load`` opens any of them by language
code or path, ``evaluation`` scores one, and ``service`` joins them to a corpus folder. ``bulk``
analyses many words at once into a ``reading_table``, with the kernel in ``flat``. Other packages
may use ``analyser``, ``analysis``, ``bulk``, ``reading_table``, ``tagset``, ``load``, ``service``
and the readers in ``lexicons.formats``; only ``lexicography`` and ``parallel.translation`` work
with grammars and lexicons themselves.
"""
