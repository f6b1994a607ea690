"""Commands for tokens, taggers, corrections and grammar checking."""
