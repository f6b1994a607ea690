"""From a page's bytes to clean text in the corpus language, without duplicates."""
