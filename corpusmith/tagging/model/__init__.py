"""The statistical tagger: a pruned CRF over whole analyses, and an edit-rule lemmatiser.

Start at ``train.train_model``, which makes a ``model_file.Model``, and at
``labeller.ModelLabeller``, which applies one. Those three are what other packages use.

- The CRF: ``crf`` describes and trains it, ``labels`` divides labels into atoms, ``lattice`` prunes
  and scores, and ``decoder`` tags.
- Its features: ``features``, ``lexical_features`` and ``similar_words``, hashed by
  ``feature_keys``; ``clusters`` learns word classes from raw text.
- Lemmas and the division of written words: ``lemmatiser``.
- Agreement with an analyser: ``reading_match``.

Inner loops are Numba kernels, which take only arrays and named tuples of arrays, and check no
bounds. Training is seeded: on one machine, the same data gives the same file.
"""
