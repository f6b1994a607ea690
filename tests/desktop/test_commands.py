"""Consoles, shells and other programs, as Windows and macOS have them."""

import socket
import subprocess
import sys

import pytest

from corpusmith import Corpus
from corpusmith.core import programs
from corpusmith.core.certificates import tls_context
from corpusmith.core.programs import find_program
from corpusmith.core.shell import quoted
from corpusmith.corpora.read_files import read_paths


def install(path):
    path.parent.mkdir(parents=True)
    path.touch(0o755)
    return str(path)


def test_wildcards_are_expanded_in_file_names_only(windows, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, word in (("un[1].vrt", "undo"), ("un[2].vrt", "ışık")):
        (tmp_path / name).write_bytes(f"<text>\n{word}\n</text>\n".encode())
    cli("new", "c", "--lang", "und", "un[1]*", "--columns", "word", "--workers", "0")
    cli("add", "c", "un[?].vrt", "--columns", "word")
    cli("build", "c", "--workers", "0")
    assert "undo" in cli("query", "c", "un*").out
    assert "no such file" in cli("add", "c", "*.docx", expect=1).err

    command = [sys.executable, "-m", "corpusmith", "query", "c", "ışık", "--format", "csv"]
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    assert "ışık".encode() in printed
    assert printed.decode() == cli(*command[3:]).out


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        (r"C:\Users\Ayşe\derlem", r"C:\Users\Ayşe\derlem"),
        (r"C:\My corpora\Ali's", r'''"C:\My corpora\Ali's"'''),
        ("D:\\a b\\", r'"D:\a b\\"'),
        ('title=a "b"', '"title=a ""b"""'),
        ("a&b", '"a&b"'),
    ],
)
def test_advice_is_quoted_for_cmd_and_powershell(windows, word, expected):
    assert quoted(word) == expected


def test_the_timer_is_a_scheduled_task(windows, cli, tmp_path):
    corpus = Corpus.create(tmp_path / "Ali's news", "und")
    with (corpus.path / "corpus.toml").open("a", encoding="utf-8") as settings:
        settings.write('\n[crawl.jobs.nightly]\ncron = "30 2 * * *"\n')
    done = cli("jobs", "timer", corpus.path)
    folder = str(corpus.path).replace("'", "''")
    assert done.out.startswith("Register-ScheduledTask -TaskName 'corpusmith-Ali-s-news-")
    assert f'"jobs" "run" "{folder}" >> ' in done.out
    assert "PowerShell" in done.err


def test_programs_are_found_where_windows_installs_them(windows, tmp_path, monkeypatch):
    for name in ("PATH", "PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path / name))
    edge = install(tmp_path / "PROGRAMFILES(X86)/Microsoft/Edge/Application/msedge.exe")
    tesseract = install(tmp_path / "LOCALAPPDATA/Programs/Tesseract-OCR/tesseract.exe")
    assert find_program("chrome", "msedge") == edge
    assert find_program("tesseract") == tesseract
    assert find_program("soffice") is None


@pytest.mark.skipif(sys.platform == "win32", reason="Windows finds only programs with its endings")
def test_programs_are_found_where_a_mac_has_them(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(programs, "_MAC_ROOTS", [tmp_path])
    monkeypatch.setattr(programs, "_MAC_PACKAGES", [tmp_path / "bin"])
    office = install(tmp_path / "LibreOffice.app/Contents/MacOS/soffice")
    tesseract = install(tmp_path / "bin/tesseract")
    monkeypatch.setattr(sys, "platform", "darwin")
    assert [find_program("soffice"), find_program("tesseract")] == [office, tesseract]


def test_a_python_without_certificates_still_trusts_the_usual_authorities(monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE", raising=False)
    monkeypatch.setattr("ssl.SSLContext.load_default_certs", lambda *_: None)
    monkeypatch.setattr(sys, "platform", "darwin")
    assert len(tls_context().get_ca_certs()) > 50


def test_without_libarchive_a_7z_file_is_dropped_with_advice(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "libarchive", None)
    (tmp_path / "texts.7z").write_bytes(b"7z\xbc\xaf\x27\x1c" + bytes(40))
    (dropped,) = read_paths([tmp_path / "texts.7z"])
    assert "Unpack the file" in dropped.content.detail


def test_quotes_that_were_typed_for_another_shell(windows, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "My texts").mkdir()
    (tmp_path / "My texts/a.vrt").write_bytes(b"<text>\nev\no\n</text>\n")
    cli("new", "c", "--lang", "und", 'My texts"', "--columns", "word", "--workers", "0")
    for path in ("\u202aMy texts", "'My texts'"):
        assert "1 unchanged" in cli("add", "'c'", path, "--columns", "word").err
    for arrived in ("'[word=ev]'", "[word=ev]"):
        assert "single ones inside" in cli("query", "c", arrived, expect=2).err
    for fine in ("[word='ev']", "'ev'", "'[oa]'"):
        assert cli("query", "c", fine, "--count").out == "1\n"


def test_a_start_with_no_arguments_finds_a_free_port(cli, tmp_path, monkeypatch):
    from corpusmith.web import server

    monkeypatch.setenv("CORPUSMITH_LIBRARY", str(tmp_path / "mine"))
    monkeypatch.setattr("webbrowser.open", lambda _: None)
    monkeypatch.setattr("uvicorn.Server.run", lambda *_: None)
    with socket.create_server(("127.0.0.1", 0)) as other:
        taken, listen = other.getsockname()[1], server.listen
        monkeypatch.setattr(
            server, "listen", lambda host, port, **how: listen(host, port and taken, **how)
        )
        assert f":{taken}/" not in cli("serve").out
        assert "is taken" in cli("serve", "--port", "8000", expect=1).err
