import io
import re
import socket
import tarfile
import threading
import tomllib
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from corpusmith import Tagger
from corpusmith.core.errors import UsageError
from corpusmith.core.language import SHIPPED
from corpusmith.tagging import treebanks
from corpusmith.tagging.service import fetching
from corpusmith.tagging.treebank_names import WITHOUT_TEXT, released_languages, repository_name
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
def root(tmp_path_factory):
    return tmp_path_factory.mktemp("mirror")


@pytest.fixture(scope="module")
def mirror(root):
    for folder in ("UD_Wolof-Toy/archive", "UD_Wolof-Toy/raw/master"):
        (root / folder).mkdir(parents=True)
    (root / "UD_Wolof-Toy/raw/master/LICENSE.txt").write_text(LICENCE)
    (root / "LICENSE.txt").write_text(LICENCE)
    (root / "cut.zip").write_bytes(b"PK\3\4 and no more")
    for name in ("page.zip", "page.conllu"):
        (root / name).write_text("\n<!DOCTYPE html><html>Sign in</html>")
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
        ("UD_Wolof-WTB", 1 << 20, "The name is right"),
        ("page.zip", 1 << 20, "is a web page"),
        ("page.conllu", 1 << 20, "is a web page"),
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


def test_a_silent_server_is_given_up(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("corpusmith.tagging.treebanks._SECONDS", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}/train.conllu"
        said = cli("tagger", "fetch", url, "--out", tmp_path / "m", expect=1).err
    assert "cannot be fetched: timed out" in said
    assert not (tmp_path / "m").exists()


def test_names_are_spelled_as_repositories():
    for name in ("sme_giella", "North Sami-Giella", "UD_North_Sami-Giella"):
        assert treebanks.find_treebank(name, "http://127.0.0.1").name == "UD_North_Sami-Giella"
    with pytest.raises(UsageError, match="not a treebank's name"):
        treebanks.find_treebank("Turkish", "http://127.0.0.1")


@pytest.mark.parametrize(
    ("name", "repository"),
    [
        ("pcm_nsc", "UD_Naija-NSC"),
        ("kmr_kurmanji", "UD_Northern_Kurdish-Kurmanji"),
        ("bn_bru", "UD_Bengali-BRU"),
        ("se_giella", "UD_North_Sami-Giella"),
        ("tur_imst", "UD_Turkish-IMST"),
        ("ud_turkish-imst", "UD_Turkish-IMST"),
        ("wo_newer", "UD_Wolof-NEWER"),
        ("Klingon-Newer", "UD_Klingon-Newer"),
    ],
)
def test_names_are_those_of_the_release(name, repository):
    assert repository_name(name) == repository


def test_every_released_short_name_finds_its_treebank():
    for code, language, names in released_languages():
        for name in names:
            assert repository_name(f"{code}_{name.lower()}") == f"UD_{language}-{name}"


def test_a_language_alone_is_told_its_treebanks():
    with pytest.raises(UsageError, match="Tagalog-TRG, Tagalog-Ugnayan"):
        repository_name("tl")


def test_every_recommended_treebank_is_released():
    released = {f"{each.name}-{name}" for each in released_languages() for name in each.treebanks}
    advised = tomllib.loads((SHIPPED / "und/treebanks.toml").read_text(encoding="utf-8"))
    assert set(advised.values()) <= released - WITHOUT_TEXT
    assert released >= WITHOUT_TEXT


def conllu(count, seed=1, withheld=False):
    text = "".join(map(str, toy.sentences(count, seed)))
    return re.sub(r"(?m)^([\d-]+)\t\S+\t\S+", r"\1\t_\t_", text) if withheld else text


@pytest.fixture
def fetch(cli, mirror, root, tmp_path):
    """Fetches a repository whose branches have the given files."""

    def run(*options, expect=0, **branches):
        folder = root / tmp_path.name / "UD_Wolof-Toy/archive"
        folder.mkdir(parents=True)
        for branch, files in branches.items():
            with zipfile.ZipFile(folder / f"{branch}.zip", "w", zipfile.ZIP_DEFLATED) as zipped:
                for part, text in files.items():
                    name = part if "." in part else f"wo_toy-ud-{part}.conllu"
                    zipped.writestr(f"UD_Wolof-Toy-{branch}/{name}", text)
        where = ("--mirror", f"{mirror}/{tmp_path.name}", "--out", tmp_path / "model")
        return cli("tagger", "fetch", "Wolof-Toy", *where, *options, expect=expect).err

    return run


def test_training_files_in_several_parts_are_all_learned(fetch):
    err = fetch(master={"dev": conllu(5), "train-a": conllu(40), "train-b-1": conllu(40, 2)})
    assert f"trained on {2 * WORDS} words" in err and "dev set" in err


@pytest.mark.parametrize("limit", ["bytes", "words"])
def test_of_a_very_large_treebank_the_first_part_is_learned(fetch, monkeypatch, limit):
    if limit == "bytes":
        monkeypatch.setattr(treebanks, "MOST_BYTES", len(conllu(60)))
    else:
        monkeypatch.setattr(fetching, "MOST_WORDS", WORDS)
    err = fetch(master={"train-a": conllu(40), "train-b": conllu(40, 2)})
    assert f"trained on {WORDS} words" in err
    assert ("train-b.conllu on are left out" if limit == "bytes" else "is large") in err


def test_a_treebank_with_only_test_data_is_learned_and_not_scored(fetch):
    err = fetch(master={"test": conllu(40)})
    assert f"trained on {WORDS} words" in err and "Do not score" in err and "dev set" not in err


def test_an_unreleased_treebank_comes_from_its_working_branch(fetch, cli, tmp_path):
    err = fetch(master={"README.md": "Soon."}, dev={"train": conllu(40)})
    assert "not released yet" in err and f"trained on {WORDS} words" in err
    assert "dev.zip" in cli("tagger", "info", tmp_path / "model").out


def test_the_licence_that_comes_with_the_data_is_shown_and_kept(fetch, cli, root, tmp_path):
    (folder := root / tmp_path.name / "UD_Wolof-Toy/raw/master").mkdir(parents=True)
    (folder / "LICENSE.txt").write_text("Older terms.")
    err = fetch(master={"README.md": "Soon."}, dev={"train": conllu(40), "LICENSE.txt": LICENCE})
    assert err.index("Older terms.") < err.index(LICENCE) < err.index("trained on")
    assert LICENCE in cli("tagger", "info", tmp_path / "model").out


def test_a_treebank_without_data_names_the_released_ones(fetch):
    assert "Wolof-WTB" in fetch(master={"README.md": "Soon."}, expect=1)


def test_a_treebank_without_text_is_refused(fetch, cli, tmp_path):
    text, file = conllu(40, withheld=True), tmp_path / "train.conllu"
    assert "without its text" in fetch(master={"train": text}, expect=1)
    file.write_text(text)
    assert (
        "without its text"
        in cli("tagger", "train", file, "--out", tmp_path / "model", expect=1).err
    )
    assert not (tmp_path / "model").exists()


def test_a_few_withheld_sentences_are_counted_and_left_out(fetch):
    err = fetch(master={"train": conllu(40) + conllu(7, withheld=True)})
    assert 'their words are "_": 7.' in err and f"trained on {WORDS} words" in err


def test_a_parser_is_trained_and_scored_when_asked_for(fetch):
    train, dev = ("".join(map(str, toy.trees(count))) for count in (12, 3))
    err = fetch("--parse", master={"train": train, "dev": dev})
    assert "head, deprel" in err and re.search(r"UAS [\d.]+%, LAS [\d.]+%", err)
