"""The fields of texts, divs and speakers, the log of edits, and the design of a corpus.

Start at ``service.Metadata``, which is ``corpus.metadata``. ``reader`` gives the values in force,
``fields`` and ``values`` say which are allowed, and ``filters`` chooses texts by them. Every edit,
of rights too, is a set of changes to ``cells``, which ``history`` logs and undoes. ``spreadsheets``
exports and imports the values, and ``design`` sets them against a plan. Other packages may use
``service``, ``filters``, ``transcript_speakers`` and the plain types; ``rights`` builds on all of
it, and decides what anyone but the owner sees.
"""
