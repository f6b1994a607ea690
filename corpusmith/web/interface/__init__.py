"""The language of the pages, as opposed to that of a corpus.

``catalogue`` reads a .po file, ``wording`` puts messages and numbers into its language, and
``choice`` finds the catalogues and picks one for a request. ``extraction`` collects the messages
for translators, with those that ``python_messages`` finds outside the templates.
"""
