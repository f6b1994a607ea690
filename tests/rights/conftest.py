"""Rights are tested on the small corpus of the metadata tests."""

from tests.metadata.conftest import add, configure, metadata, rights, talks, three, travel

__all__ = ["add", "configure", "metadata", "rights", "talks", "three", "travel"]
