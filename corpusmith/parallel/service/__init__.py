"""A corpus's translations.

The translations into one language are a corpus of their own, in ``translations/CODE/``, with their
own settings, tagger, rights, store and index. That store also says which text translates which, and
how they are aligned; see ``storage.pairings`` and ``storage.alignments``.

``pairing`` reads files side by side, ``hreflang`` pairs crawled pages, and ``intake`` stores what
they find. ``aligning`` and ``linking`` are the build's work, and ``mending`` the editors'.
``pairs`` yields the aligned sentences that an audience may have, for ``export`` and other subjects.
``translating`` gives them to a translator as its memory, ``proposals`` to the dictionary, and
``projection`` to a tagger. ``status`` and ``overview`` say how far the work has got.
"""
