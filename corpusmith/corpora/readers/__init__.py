"""One reader a format. Each turns a source into texts for the store."""
