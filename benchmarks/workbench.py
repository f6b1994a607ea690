"""Runs the IMS Corpus Workbench on the synthetic vertical, if its programs are on the PATH."""

import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from common import Cost, measure

NAME = "BIG"


def is_installed(*programs: str) -> bool:
    if missing := [program for program in programs if not shutil.which(program)]:
        print(f"No comparison with the Corpus Workbench: {missing[0]} is not on the PATH.")
    return not missing


def encode(folder: Path, vertical: Path) -> tuple[Cost, Cost]:
    """Its index is left uncompressed, which is the quickest to make and to search."""
    data, registry = folder.resolve() / "data", folder / "registry"
    data.mkdir(parents=True)
    registry.mkdir()
    places = "-d", data, "-f", vertical, "-R", registry / NAME.lower()
    columns = "-P", "lemma", "-P", "upos", "-S", "s", "-S", "text:0+id+genre+year"
    encoding = measure("cwb-encode", "-xsB", "-c", "utf8", *places, *columns)
    return encoding, measure("cwb-makeall", "-r", registry, NAME)


class Cqp:
    """A running cqp that has the corpus open."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    def ask(self, commands: str) -> list[str]:
        self._process.stdin.write(f"{commands}\n.EOL.;\n")
        self._process.stdin.flush()
        lines = []
        for line in self._process.stdout:
            if line.startswith("-::-EOL-::-"):
                return lines
            lines.append(line)
        raise SystemExit(f"cqp ended at: {commands}")


@contextmanager
def running_cqp(folder: Path) -> Iterator[Cqp]:
    command, pipe = ["cqp", "-c", "-r", folder / "registry"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8") as process:
        cqp = Cqp(process)
        cqp.ask(f"set PrettyPrint off; {NAME};")
        yield cqp
