"""Brings texts into a corpus: from files, and by crawling."""
