"""Runs commands under a cap on memory and CPU time, each in a fork of this process.

A line of standard input is a JSON list: a folder, then "corpusmith" or "pytest", then arguments.
The answer is a line with the exit code, and what was printed is in the folder's ``printed.txt``.
Forking spares each command the imports, and this process has no threads that would make it unsafe.
"""

import gc
import json
import os
import resource
import sys
from importlib import import_module

MEMORY = 1 << 30
CPU_SECONDS = {"corpusmith": 10, "pytest": 60}

_PRELOADED = (
    "corpusmith.corpora.service.add",
    "corpusmith.pipeline.build",
    "corpusmith.query.service.searcher",
    "corpusmith.corpus",
    "corpusmith.morphology.analyser",
    "corpusmith.query.hits",
    "filelock",
    "corpusmith.morphology.grammar.engine",
    "corpusmith.cleaning.extraction.pages",
)


def run_capped(folder, program, *arguments):
    os.chdir(folder)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    printed = os.open("printed.txt", os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
    os.dup2(printed, 1)
    os.dup2(printed, 2)
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS[program],) * 2)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    module = import_module("pytest" if program == "pytest" else "corpusmith.cli.main")
    try:
        code = module.main(list(arguments))
    except SystemExit as exit:
        code = exit.code
    sys.stdout.flush()
    sys.stderr.flush()
    # Tearing the interpreter down would take longer than most of the commands do.
    os._exit(int(code or 0))


if __name__ == "__main__":
    for name in _PRELOADED:
        import_module(name)
    import_module("corpusmith.cli.main")._Commands().list_commands(None)
    gc.freeze()
    for line in sys.stdin:
        if not (child := os.fork()):
            run_capped(*json.loads(line))
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
