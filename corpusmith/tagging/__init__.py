"""Tags, lemmas and dependencies: tagger, parser, training data, Constraint Grammar and corrections.

Start at ``annotator.py``, which tokenises a document and runs the labellers of ``labellers.py``
over it. ``model`` is the statistical tagger and lemmatiser, ``parsing`` the dependency parser,
``segmentation`` learns tokens and sentence ends, ``glossing`` proposes morphs and glosses, ``gold``
reads, verifies and scores tagged data, ``treebanks`` downloads some, ``constraints`` runs
Constraint Grammars, and ``corrections`` keeps an editor's analyses attached to their tokens. None
of these knows a corpus folder. Other packages use ``service``, where ``tagger.Tagger`` is the
public class.
"""
