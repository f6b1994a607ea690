"""The positional index: immutable segment files, and a manifest that lists them.

Start at ``segment``, which gives the layout. To read, ``snapshot`` opens the segments of one
``manifest``. To write, ``updater`` has ``segment_writer`` turn batches of texts into drafts, and
``segment_merger`` turn drafts and old segments into new ones. ``arrays``, ``lexicon`` and
``column`` serve both. ``token_columns`` unpacks texts, ``interning`` numbers values, ``ordering``
sorts them, ``token_types`` finds their combinations, and ``counting_sort`` lists positions.
``heads`` stores dependency trees, and ``variants`` and ``spellings`` other spellings of values.
Code outside ``query`` goes through ``query.service.index``.
"""
