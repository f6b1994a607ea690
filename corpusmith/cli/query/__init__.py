"""The commands that search and count. They call ``Corpus.select`` and the query service.

Start at ``commands``, which has ``query`` and gathers ``saved``, ``frequencies``, ``associations``,
``sketches``, ``distribution`` and ``subcorpora``. ``dictionary_aids`` has the thesaurus, examples
and terms, and ``translations`` the commands for parallel text. The commands share ``options``,
``lists`` and ``printing``.
"""
