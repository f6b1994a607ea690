"""Changes of spelling and script, after which the original stays searchable."""
