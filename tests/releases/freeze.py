"""Makes the fixture of a format version: python tests/releases/freeze.py NUMBER

Run it once, when a stored format gets a new version. An existing fixture is never made again.
"""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent

# Between them, these fill the tables that outlast a build, and write every kind of model.
COMMANDS = """
demo corpus --no-serve
add corpus tagged.conllu talk.cha --set genre=spoken
tagger train tagged.conllu --out tagger.model --corpus corpus
tagger train treebank.conllu --parse --out parser.model
tagger train glossed.flextext --corpus corpus
lexicon compile tagged.conllu --out words.lexicon
lexicon rules tagged.conllu --out words.rules
build corpus
meta set corpus genre=news --where site=127.0.0.1
speakers set corpus S2 dialect=Ege
subcorpus define corpus news --where genre=news
rights holder corpus 'Örnek Haber' --cover site=127.0.0.1 --email editor@example.org
rights letters corpus --out letters
rights attach corpus 'Örnek Haber' talk.cha
rights set corpus granted --holder 'Örnek Haber' --share 80%
rights set corpus withdrawn --where date=2004
erase corpus --where date=2025-06-02 --yes
corrections set corpus t3 1 2 --lemma şimendifer
lexicon accept corpus tarhanacı NOUN --translation 'maker of tarhana'
lexicon import corpus words.lift
keep corpus /en/harbour
accounts add corpus editor
add corpus lines.tr --translation en=lines.en
build corpus
query corpus köyde --label places --count
query corpus çarşamba --save days --count
"""


def freeze(archive: Path) -> None:
    if archive.exists():
        sys.exit(f"{archive} exists, and released data is never written again.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(shutil.copytree(HERE / "sources", Path(name) / "release"))
        for command in COMMANDS.strip().splitlines():
            subprocess.run(
                [sys.executable, "-m", "corpusmith", *shlex.split(command)],
                cwd=folder,
                env=os.environ | {"CORPUSMITH_EDITOR": "editor"},
                input=b"a long password\n",
                check=True,
            )
        shutil.rmtree(folder / "letters")
        (folder / "corpus/demo.tei.xml").unlink()
        shutil.make_archive(str(archive.with_suffix("")), "zip", folder)


if __name__ == "__main__":
    freeze(HERE / f"format-{int(sys.argv[1])}.zip")
