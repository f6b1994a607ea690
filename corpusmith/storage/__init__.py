"""The corpus folder: its store, schema and locks."""
