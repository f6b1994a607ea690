"""A small model-written Turkish news site, and the demonstration that crawls it."""
