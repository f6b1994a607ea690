"""Tagged data: reading it, verifying it, and measuring a tagger on it."""
