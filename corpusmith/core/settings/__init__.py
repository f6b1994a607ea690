"""corpus.toml: a dataclass for each section, and the reader that checks it."""
