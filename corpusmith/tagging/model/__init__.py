"""The statistical tagger: a pruned CRF over whole analyses, and an edit-rule lemmatiser.

Start at ``train.train_model``, which makes a ``model_file.Model``, and at
``labeller.ModelLabeller``, which applies one. Those three are what other packages use.

- Distinct words and their readings, by number: ``word_table``, in ``growing`` arrays;
  ``spellings`` works on their letters. ``vocabulary`` has the words of the training data.
- The CRF: ``crf`` describes and trains it, ``labels`` divides labels into atoms, ``lattice`` prunes
  and scores, and ``decoder`` tags, from ``shortlists``, with the weights as ``weight_rows`` lays
  them out.
- Its features: ``features``, ``lexical_features`` and ``similar_words``, hashed by
  ``feature_keys``; ``clusters`` learns word classes from raw text.
- Before the CRF, ``division`` divides written words. After it, ``analyses`` adds lemmas and the
  reading that ``reading_match`` finds. Both rewrite words with ``lemmatiser``, unless training had
  them (``known_lemmas``).

Inner loops are Numba kernels, which take only arrays and named tuples of arrays, and check no
bounds. Training is seeded: on one machine, the same data gives the same file.
"""
