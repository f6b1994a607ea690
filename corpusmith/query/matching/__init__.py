"""From a syntax tree to the positions that it matches."""
