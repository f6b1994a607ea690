"""One reader a format. ``read_files`` has the table of them.

A reader is a function from a ``Source`` to an iterator of ``Incoming`` texts, and raises InputError
where the file is broken; the texts before that place are kept. ``tei`` and ``vertical`` are each
the entry to the modules named after them. Readers share ``token_assembler`` and ``span_collector``,
which cut long texts so that memory is bounded.
"""
