"""The grammar engine: reading, compiling and running grammars."""
