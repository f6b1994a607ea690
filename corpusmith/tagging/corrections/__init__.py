"""An editor's corrections of single words, apart from how they are stored.

Start at ``anchoring``, which defines a ``Correction``, finds its token in a changed text and
applies it. ``values`` checks what an editor gives, ``glosses`` handles morphs and glosses,
``active_learning`` chooses the sentences to correct first, and ``training_data`` lets a tagger
learn from corrections. Other packages use ``tagging.service.corrections``.
"""
