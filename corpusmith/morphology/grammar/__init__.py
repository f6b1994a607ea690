"""The grammar engine: reading, compiling and running grammars. Start with ``engine``.

- Reading: ``source_files``, ``statements``, ``drawio``, ``parser``, ``sound_statements``,
  ``clauses``, ``letters`` and ``patterns`` make an ``ast.Description``, which ``validation`` and
  ``idle_rules`` check.
- Stems: ``stems``, ``stem_inventory``, ``alternation`` and ``stem_weights`` fill the index that
  ``compiler`` caches.
- Affixes: ``rewrite_rules``, ``phonology``, ``affix_tables``, ``network``, ``unification`` and
  ``ending_tables``.
- Running: ``matcher``, ``reduplication``, ``guesser`` and ``generation``.
- Tools for a grammar's author: ``self_test``, ``explanation`` and ``stem_import``.

Others may use ``engine.Grammar`` and ``stems.Stem``. docs/grammars.md describes the format.
"""
