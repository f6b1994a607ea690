"""What every subject needs in order to read text, one of each. Nothing here knows a corpus.

Start at ``decoding``, where bytes become text; ``charsets`` detects the encoding, and ``normalise``
repairs characters. ``tokens`` divides text into tokens and sentences. ``tables`` (with
``workbooks``, ``ods`` and ``delimited`` behind it), ``xml``, ``conllu``, ``standard_format``,
``morphemes`` and ``dates`` read those notations; ``calendars`` converts other calendars' dates, and
``approximate_dates`` reads inexact ones. ``trees`` works on dependency trees, and ``zawgyi``
converts Burmese. ``alphabets`` has a language's letters, ``char_ngrams`` the character language
model, and ``chunk_cache`` what is known of each distinct word. Any package may use these modules;
they import only ``core`` and each other.
"""
