"""The command line: parse, call, show. Heavy modules are imported inside the commands."""
