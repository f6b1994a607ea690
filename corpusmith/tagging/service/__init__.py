"""A corpus's tagger: using it, training it and correcting it."""
