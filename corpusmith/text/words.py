"""What counts as a word in dictionaries, spelling and learning."""

import regex

WORD = regex.compile(r"\p{L}[\p{L}\p{M}]*(?:['’-][\p{L}\p{M}]+)*")
"""Letters and their marks, perhaps joined by apostrophes or hyphens."""
