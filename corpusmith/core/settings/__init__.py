"""corpus.toml: a dataclass for each section, and the reader that checks it.

Start with ``corpus_toml``, whose ``Settings`` holds all sections. ``toml`` reads any TOML file into
a dataclass, and serves recipes and language data too. ``editing`` changes several settings at once.
The other modules declare the sections.
"""
