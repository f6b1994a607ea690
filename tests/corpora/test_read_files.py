"""Recognition, folders, archives and WARC files."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from ctypes.util import find_library

import pytest
from warcio.statusandheaders import StatusAndHeaders
from warcio.warcwriter import WARCWriter

from corpusmith.core.document import Drop
from corpusmith.core.reasons import UNREADABLE
from corpusmith.corpora import archives
from corpusmith.corpora.format_detection import FileFormat, detect_format
from corpusmith.corpora.read_files import read_paths
from corpusmith.corpora.readers import stored_files as pages
from corpusmith.corpora.source import Source
from corpusmith.corpora.warc import read_records

PROSE = b"Two words here.\n"


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return data.getvalue()


def warc(*responses):
    data = io.BytesIO()
    writer = WARCWriter(data, gzip=True)
    for url, status, headers in responses:
        head = StatusAndHeaders(status, list(headers.items()), protocol="HTTP/1.1")
        body = io.BytesIO(b"<p>Words</p>")
        writer.write_record(writer.create_warc_record(url, "response", body, http_headers=head))
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "name", "media_type"),
    [
        ("<!DOCTYPE html>\n<html>\n<body>\nWord\n</body>", "a.txt", "text/html"),
        ("<div>\n<p>Some words here.</p>\n</div>", "a", "text/html"),
        ("A page starts with <html> and ends.", "a.txt", "text/plain"),
        ("word\nlist\n", "a", "text/plain"),
        ("Text, body, and soul.\nMore of it.", "a", "text/plain"),
        ("\tAn indented line.\n\tAnd another.", "a", "text/plain"),
        ("%PDF-1.7", "a.txt", "application/pdf"),
    ],
)
def test_content_decides_the_format(read_one, content, name, media_type):
    assert read_one(content, name=name).media_type == media_type


@pytest.mark.parametrize(
    ("content", "name", "reason"),
    [
        (b"\x89PNG\r\n", "a.png", "not text"),
        (b" \n", "a.txt", "empty"),
        (b"\xd0\xcf\x11\xe0", "a.ppt", "unsupported format"),
        (b"\0\1\2" * 99, "a.pdf", UNREADABLE),
        (gzip.compress(PROSE * 99)[:-12], "a.gz", UNREADABLE),
        (zipped({"a.txt": PROSE})[:-30], "a.zip", UNREADABLE),
    ],
)
def test_a_useless_file_is_told_from_a_broken_one(read_one, content, name, reason):
    assert read_one(content, name=name).reason == reason


def test_every_sample_of_every_format_is_read(read_shared):
    found = [*read_shared("data/formats"), *read_shared("data/warc")]
    reasons = {each.content.reason for each in found if isinstance(each.content, Drop)}
    assert reasons == {"not text", "not an article"}
    assert sum(each.key == "http://example.com/" for each in found) == 7


def test_no_feed_page_or_prose_is_taken_for_annotation(shared):
    files = [path for path in (shared / "data/encodings").rglob("*") if path.is_file()]
    formats = {detect_format(Source(path, "", path.name)) for path in files[::3]}
    assert formats == {FileFormat.HTML, FileFormat.SUBTITLES, FileFormat.TEXT, FileFormat.XML}


@pytest.mark.usefixtures("posix")
def test_a_folder_is_read_in_order_without_litter_or_corpora(tmp_path, workspace):
    for name in ("b.txt", "a/c.txt", ".git/config", "~$lock.docx"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(PROSE)
    (tmp_path / "a/loop").symlink_to(tmp_path)
    found = read_paths([tmp_path, tmp_path / "b.txt"])
    assert [each.content.fields["id"] for each in found] == ["c", "b"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_long_plain_text_is_cut_between_paragraphs(read, monkeypatch, encoding):
    monkeypatch.setattr(pages, "BYTES_IN_A_TEXT", 200)
    text = "Çay içtik.\nSu da.\n\n" * 40
    found = [each.content for each in read(text.encode(encoding))]
    parts = [page.data.decode(page.charset or encoding) for page in found]
    assert "".join(parts) == text
    assert len(parts) > 3
    assert all(part.endswith("\n\n") for part in parts)


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_archives_inside_archives_are_read(read, compress):
    inner = zipped({"ç.txt": PROSE, "__MACOSX/x": b"\0", "bad.pdf": b"\0\0"})
    found = read(compress(tarred({"../a.txt.gz": gzip.compress(PROSE), "in.zip": inner})), "all")
    assert [each.key.partition("!")[2] for each in found] == [
        *("../a.txt.gz", "in.zip!bad.pdf", "in.zip!ç.txt")
    ]
    assert found[0].content.data == found[2].content.data == PROSE
    assert "all/in.zip/bad.pdf: is damaged" in found[1].content.detail


def test_libarchive_reads_the_other_archives(tmp_path):
    if not find_library("archive"):
        pytest.skip("needs the system library libarchive")
    import libarchive

    with libarchive.file_writer(str(tmp_path / "a.7z"), "7zip") as archive:
        archive.add_file_from_memory("a.txt", len(PROSE), PROSE)
    assert [each.content.data for each in read_paths([tmp_path])] == [PROSE]


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda data: zipped({"a": data}),
        lambda data: zipped({"z": zipped({"a": data})}),
    ],
)
def test_an_archive_that_unpacks_out_of_proportion_is_refused(read_one, monkeypatch, pack):
    monkeypatch.setattr(archives, "FREE_BYTES", 1000)
    assert "over 200 times its size" in read_one(pack(b"a" * (4 << 20))).detail


def test_an_archive_has_only_so_many_members(read, monkeypatch):
    monkeypatch.setattr(archives, "MOST_MEMBERS", 2)
    assert "over 2 members" in read(zipped(dict.fromkeys("abc", PROSE)))[-1].content.detail


def test_a_warc_gives_pages_by_url_with_what_their_headers_say(read):
    headers = {"Content-Type": "text/html; charset=KOI8-R", "X-Robots-Tag": "noindex, follow"}
    page, missing, image = read(
        warc(
            ("http://a.example/1", "200 OK", {**headers, "Link": '<http://l/>; rel="license"'}),
            ("http://a.example/robots.txt", "200 OK", {"Content-Type": "text/plain"}),
            ("http://a.example/2", "301 Moved", {}),
            ("http://a.example/3", "404 Not Found", {}),
            ("http://a.example/4", "200 OK", {"Content-Type": "image/png"}),
        )
    )
    assert (page.key, page.content.charset) == ("http://a.example/1", "koi8-r")
    assert page.content.fields == {
        **{"url": "http://a.example/1", "site": "a.example"},
        **{"noindex": "yes", "licence_url": "http://l/"},
    }
    assert (missing.content, image.content) == (
        Drop("http error", "404"),
        Drop("not text", "image/png"),
    )


def test_reading_a_warc_can_go_on_from_an_offset():
    stream = io.BytesIO(warc(*((f"http://a.example/{n}", "200 OK", {}) for n in range(3))))
    _, offset = next(read_records(stream, "a.warc.gz"))
    stream.seek(offset)
    rest = list(read_records(stream, "a.warc.gz", offset))
    assert [found.key[-1] for found, _ in rest] == ["1", "2"]
    assert rest[-1][1] == len(stream.getvalue())


def test_a_warc_that_is_cut_short_keeps_its_whole_pages(read):
    data = gzip.decompress(warc(*((f"http://a.example/{n}", "200 OK", {}) for n in range(2))))
    page, broken = read(data[:-10])
    assert page.content.data == b"<p>Words</p>"
    assert "a record is damaged or cut short" in broken.content.detail
