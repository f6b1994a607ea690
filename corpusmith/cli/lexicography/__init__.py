"""Commands for lexicons, the dictionary and spelling."""
