"""From a syntax tree to the positions that it matches, a segment at a time.

Start at ``evaluation.Evaluator``, the only entry. It hands token patterns to ``pattern_search``:
``automaton`` compiles the pattern, ``binding`` and ``values`` turn its conditions into
``predicates`` on the segment, ``program`` joins the two, ``planner`` finds the possible starts,
by ``scan`` if nothing is rare, and ``simulation`` runs from them. ``matches`` holds the result and
applies the strategy. ``operands`` works out what conditions compare, ``tabular`` answers TAB
queries, and ``tree_search`` tree queries.
"""
