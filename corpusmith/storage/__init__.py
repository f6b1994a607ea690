"""The corpus folder: its database, the texts in it, and its locks.

Start with ``workspace.Workspace``, the open folder that every service takes. It holds a
``store.Store`` (connections, transactions, and migrations from ``schema/``) and a ``texts.Texts``
(each text, and each build stage's result for it). ``pairings`` and ``alignments`` keep what
translates what, and ``removed_blocks`` what extraction cut from pages. ``store_file`` and
``mounts`` check the file and its disk. Services and the pipeline may use all of these; the command
line and the web application only hand a workspace on. ``service`` works on a whole folder, and is
the only part that imports other subjects.
"""
