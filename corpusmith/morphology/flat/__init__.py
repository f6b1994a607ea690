"""A grammar as one array of integers, and the Numba kernel that analyses words with it.

It gives the readings of ``grammar.engine``, in the same order, about ten times as fast. That engine
remains the definition: all that depends only on the grammar is asked of it while flattening, and
a word that needs anything which the kernel cannot do is left to it.

- The array: ``layout`` names its records, ``cells`` writes them, and ``flat_grammar`` fills and
  caches it, with ``flat_network``, ``flat_stem_rules`` and ``pattern_programs``.
- The kernel: ``word_kernel`` finds a word's stems by ``stem_kernels`` and ``pattern_kernels``, and
  what follows them by ``ending_kernels``. ``work`` has their scratch space.
- ``walker`` runs it on a batch of words, and is all that others may use.
"""
