"""The ``rights`` commands: ``commands`` parses and calls, ``reports`` words the results."""
