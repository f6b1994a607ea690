"""File formats: what a corpus is read from, and what it is written to.

For reading, start at ``read_files.read_paths``. It walks folders and ``archives``, has
``format_detection`` name each file's format, and calls a reader from ``readers``, ``transcripts``,
``interlinear``, ``scripture`` or ``warc``; ``foreign_markup`` names the formats that have none.
``translations`` has the formats of parallel text. Pages and office documents are stored as bytes,
and ``extractors`` find their text during the build. For writing, start at ``writers.formats``;
``deposit`` describes a release. None of these knows the store: ``service`` joins them to a corpus
folder. Other packages use ``service``, ``warc``, ``writers.xml`` and the format names in
``writers.formats``.
"""
