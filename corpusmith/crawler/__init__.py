"""The polite, language-seeking crawler. It writes WARC files."""
