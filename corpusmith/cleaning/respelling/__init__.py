"""Changes of spelling and script, after which the original stays searchable.

Start with ``rules``, the format of rule files. ``transliteration`` loads a scheme by name, and is
what other packages use. ``homoglyphs`` replaces letters of the wrong script, ``letter_restoration``
restores those that a keyboard lacked, and ``marks`` names the field that records it.
"""
