"""The build, which takes stored texts to a searchable index.

Start with ``build``, which runs the stages in order: ``ingest_warc``, ``extract``, ``clean``,
``deduplicate``, ``annotate`` and ``index``. Each joins a subject's service to a ``run.Run``, which
works on only the texts whose input or settings have changed, and sends them to workers as ``jobs``.
``bar_copies`` keeps out the copies of barred texts, and ``translations`` builds and aligns a
corpus's translations. ``status`` counts and lists what became of the texts.
Only ``Corpus`` calls this package.
"""
