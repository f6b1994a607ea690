import io
import tarfile
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from corpusmith import Tagger
from corpusmith.core.errors import UsageError
from corpusmith.tagging import treebanks
from tests.tagging import toy

LICENCE = "Made up for a test; free to use."
FILES = {
    "UD_Wolof-Toy-master/LICENSE.txt": LICENCE,
    "UD_Wolof-Toy-master/wo_toy-ud-train.conllu": "".join(map(str, toy.sentences(40))),
    "UD_Wolof-Toy-master/wo_toy-ud-dev.conllu": "".join(map(str, toy.sentences(5, 2))),
    "UD_Wolof-Toy-master/not-to-release/old/train.conllu": "broken",
}
WORDS = sum(len(sentence.words) for sentence in toy.sentences(40))


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def mirror(tmp_path_factory):
    root = tmp_path_factory.mktemp("mirror")
    for folder in ("UD_Wolof-Toy/archive", "UD_Wolof-Toy/raw/master"):
        (root / folder).mkdir(parents=True)
    (root / "UD_Wolof-Toy/raw/master/LICENSE.txt").write_text(LICENCE)
    (root / "LICENSE.txt").write_text(LICENCE)
    (root / "cut.zip").write_bytes(b"PK\3\4 and no more")
    toy.write(root / "wo_toy-ud-train.conllu", 40)
    with (
        zipfile.ZipFile(
            root / "UD_Wolof-Toy/archive/master.zip", "w", zipfile.ZIP_DEFLATED
        ) as zipped,
        tarfile.open(root / "toy.tgz", "w:gz") as tar,
    ):
        for name, text in FILES.items():
            zipped.writestr(name, text)
            entry = tarfile.TarInfo(name)
            entry.size = len(text)
            tar.addfile(entry, io.BytesIO(text.encode()))
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=root)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_treebank_by_name_becomes_the_corpus_tagger(cli, mirror, workspace):
    err = cli("tagger", "fetch", "Wolof-Toy", "--mirror", mirror, "--corpus", workspace.folder).err
    assert err.index(LICENCE) < err.index(f"trained on {WORDS} words") < err.index("dev set")
    model = workspace.resolve(workspace.settings.tagging.model)
    assert model.parent == workspace.models_folder
    assert Tagger(model).language == "wo"
    assert LICENCE in cli("tagger", "info", model).out


@pytest.mark.parametrize("path", ["UD_Wolof-Toy/", "toy.tgz", "wo_toy-ud-train.conllu"])
def test_a_url_may_name_a_repository_an_archive_or_a_file(cli, mirror, tmp_path, path):
    err = cli("tagger", "fetch", f"{mirror}/{path}", "--out", tmp_path / "model").err
    assert LICENCE in err and f"trained on {WORDS} words" in err


@pytest.mark.parametrize(
    ("path", "most", "message"),
    [
        ("UD_Nothing-Here", 1 << 20, "is not there"),
        ("cut.zip", 1 << 20, "cannot be read"),
        ("toy.tgz", 100, "is larger than"),
        ("toy.tgz", 4000, "unpacks to over"),
    ],
)
def test_a_failed_download_leaves_no_model(cli, mirror, tmp_path, monkeypatch, path, most, message):
    monkeypatch.setattr(treebanks, "MOST_BYTES", most)
    out = tmp_path / "model"
    assert message in cli("tagger", "fetch", f"{mirror}/{path}", "--out", out, expect=1).err
    assert not out.exists()


def test_names_are_spelled_as_repositories():
    for name in ("sme_giella", "North Sami-Giella", "UD_North_Sami-Giella"):
        assert treebanks.find_treebank(name, "http://127.0.0.1").name == "UD_North_Sami-Giella"
    with pytest.raises(UsageError, match="not a treebank's name"):
        treebanks.find_treebank("Turkish", "http://127.0.0.1")
