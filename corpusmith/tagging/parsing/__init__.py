"""The dependency parser: a small recurrent network scores every arc, and the best tree is taken.

Start at ``train.train_parser``, which makes a ``model.ParserModel``, and at ``parser.Parser``,
which applies one to tagged syntactic words. ``tokens`` gives trees to a text's tokens, whether they
are words, written tokens or fragments. ``training_trees`` chooses and tags the trees to learn from.

- ``features`` describes a word, ``lstm`` reads it in its context, and ``arcs`` scores its heads.
- ``network`` joins the three, and has their gradients; ``spanning_tree`` finds the best tree.

Matrix products are NumPy's, and the other inner loops are Numba kernels, which check no bounds.
Training is seeded: on one machine, the same data gives the same file.
"""
