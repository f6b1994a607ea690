"""Finds the files that a Constraint Grammar includes, so that a change in one is noticed."""

import os
import re
from pathlib import Path

_INCLUDE = re.compile(rb"\bINCLUDE\s+(?:STATIC\s+)?([^\s;]+)", re.IGNORECASE)


def included_files(grammar: Path) -> list[Path]:
    """Every file that the grammar includes, at any depth, once.

    As in vislcg3, a name may have ``~`` and ``$VARIABLES``, and is relative to the file that has
    it. An ``INCLUDE`` in a comment counts too, which at worst costs a needless build.
    """
    files = [grammar]
    seen = {grammar.resolve()}
    for file in files:
        for name in _INCLUDE.findall(file.read_bytes()):
            expanded = os.path.expandvars(name.decode(errors="replace"))
            path = file.parent / os.path.expanduser(expanded)  # noqa: PTH111
            # The functions of os.path bear any name, however long or strange.
            if os.path.isfile(path) and path.resolve() not in seen:  # noqa: PTH113
                seen.add(path.resolve())
                files.append(path)
    return files[1:]
