"""The dictionary loop: entries, unknown words and candidates for new entries."""
