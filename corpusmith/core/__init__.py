"""What every package shares: the document, the store, settings, languages and errors."""
