"""The editing desk: the pages that only editors may open."""
