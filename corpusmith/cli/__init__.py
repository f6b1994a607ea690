"""The command line. A command parses its arguments, calls ``Corpus`` or a service, and prints.

Start with ``main``, which lists the modules of commands and turns errors into messages and exit
codes. Each such module has a Typer ``app``. ``common``, ``files`` and ``tables`` hold the
arguments, input and output that commands share. Results go to standard output, and all else to
standard error. Heavy modules are imported inside the commands, so that ``--help`` starts quickly.
"""
