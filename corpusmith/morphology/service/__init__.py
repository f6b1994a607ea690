"""What the command line, the browser and the build do with analysers.

``analysers`` finds a corpus's analyser, and is the place to start. ``grammars`` checks, draws and
extends a grammar, and ``learning`` writes compiled lexicons, rules and grammars from users' files.
"""
