"""Files as the Explorer, the Finder and their programs save and name them."""

import plistlib
import struct
import unicodedata
import zipfile
import zlib

import pytest

from corpusmith.core.language import Language
from corpusmith.corpora.read_files import read_paths
from corpusmith.corpora.source import ReadOptions


class Unflagged(zipfile.ZipInfo):
    """A member whose name is written as the given bytes, with no flag for UTF-8."""

    def _encodeFilenameFlags(self):  # noqa: N802
        return self.orig_filename.encode("cp437"), self.flag_bits


def read_zip(tmp_path, name, language="und", extra=b""):
    member = Unflagged(name.decode("cp437"))
    member.extra = extra
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr(member, "Some words.")
    (text,) = read_paths([tmp_path / "a.zip"], ReadOptions(language=Language(language)))
    return text


@pytest.mark.parametrize(
    ("language", "page", "name"),
    [
        ("tr", "cp857", "Dağ ışığı"),
        ("sah", "cp866", "Лиса и волк"),
        ("und", "cp866", "Лиса и волк"),
        ("pt", "cp850", "São Tomé"),
        ("sw", "cp437", "café"),
        ("pl", "cp852", "Łódź"),
        ("ar", "cp720", "حكاية"),
        ("zh", "cp936", "民间故事"),
        ("ja", "cp932", "昔話の表"),
        ("tr", "utf-8", unicodedata.normalize("NFD", "Göl")),
    ],
)
def test_a_zip_files_names_are_read_in_their_code_page(tmp_path, language, page, name):
    text = read_zip(tmp_path, f"a/{name}.txt".encode(page), language)
    assert text.content.fields["id"] == unicodedata.normalize("NFC", name)


def test_a_members_key_does_not_depend_on_the_guess(tmp_path):
    """Texts that 0.1.0 erased are known by nothing else."""
    assert read_zip(tmp_path, "Dağ.txt".encode("cp857"), "tr").key.endswith("a.zip!Daº.txt")


@pytest.mark.parametrize(("checked", "expected"), [(b"_ki.txt", "Әki"), (b"old.txt", "_ki")])
def test_a_name_in_the_unicode_field_counts_unless_it_is_stale(tmp_path, checked, expected):
    field = struct.pack("<BL", 1, zlib.crc32(checked)) + "Әki.txt".encode()
    extra = struct.pack("<HH", 0x7075, len(field)) + field
    assert read_zip(tmp_path, b"_ki.txt", extra=extra).content.fields["id"] == expected


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("a.lnk", bytes.fromhex("4c0000000114020000000000c0"), "Add the file that it leads to"),
        ("a alias", b"book\0\0\0\0mark\0\0\0\0", "Add the file that it leads to"),
        ("a.URL", b"[InternetShortcut]\r\nURL=https://a.example/\r\n", "Crawl its address"),
        ("a.url", "[InternetShortcut]\r\n".encode("utf-16"), "Crawl its address"),
        ("a.webloc", plistlib.dumps({"URL": "https://a.example/"}), "Crawl its address"),
        ("a.gdoc", b'{"doc_id": "1Ab", "email": "a@example.org"}', "Download the document"),
        ("a.pages", b"PK\x03\x04", "Export it as Word"),
        ("a.webarchive", b"bplist00", "Page Source"),
    ],
)
def test_what_only_looks_like_a_document_gives_advice_and_no_text(tmp_path, name, content, advice):
    (tmp_path / name).write_bytes(content)
    told = []
    (skipped,) = read_paths([tmp_path], ReadOptions(note=lambda _, remark: told.append(remark)))
    assert advice in skipped.content.detail
    assert advice in told[0]


def test_prose_is_read_whatever_its_suffix(tmp_path):
    (tmp_path / "answer.key").write_text("The answers are these.")
    assert [text.content.data for text in read_paths([tmp_path])] == [b"The answers are these."]


def test_a_file_that_is_only_in_icloud_is_not_passed_over(cli, workspace, tmp_path):
    (folder := tmp_path / "texts").mkdir()
    for name in ("here.txt", ".away.txt.icloud", "._.away.txt.icloud", ".hidden.txt"):
        (folder / name).write_text("Some words.")
    told = cli("add", workspace.folder, folder, expect=1).err
    assert '"away.txt" is only in iCloud' in told
    assert "1 new, 1 unreadable" in told

    (folder / ".away.txt.icloud").rename(folder / "away.txt")
    (folder / "away.txt").write_text("Other words.")
    (folder / "here.txt").rename(folder / ".here.txt.icloud")
    assert '"here.txt" is only in iCloud' in cli("add", workspace.folder, folder, expect=1).err
    cli("build", workspace.folder, "--workers", 0)
    assert not cli("dropped", workspace.folder).out
    assert cli("query", workspace.folder, "words", "--count").out == "2\n"


def test_textedits_bundle_gives_its_name_to_its_text(tmp_path):
    (tmp_path / "Masal.rtfd").mkdir()
    (tmp_path / "Masal.rtfd/TXT.rtf").write_text(r"{\rtf1 Words.}")
    assert [text.content.fields["id"] for text in read_paths([tmp_path])] == ["Masal"]
