"""The index, the CQP query language and corpus statistics."""
