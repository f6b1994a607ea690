import bz2
import gzip
import lzma
import re

import pytest

from corpusmith.core.errors import InputError, UsageError
from corpusmith.text import decoding
from corpusmith.text.decoding import decode, open_binary, read_lines, read_text

TAJIK = "Ҳар як инсон ба ҳаёт, озодӣ ва дахлнопазирии шахсӣ ҳақ дорад. Ҷумҳурии Тоҷикистон."
TURKISH = "Öğrenciler sabah erkenden ışıkları yaktı ve çalışmaya başladı."
FRENCH = "Déjà l'été dernier, les élèves étaient allés à la fête près du château."


@pytest.fixture
def saved(tmp_path):
    def save(data):
        path = tmp_path / "file.txt"
        path.write_bytes(data)
        return path

    return save


@pytest.mark.parametrize("keep_declaration", [True, False])
def test_real_files_decode_with_or_without_their_declaration(shared, keep_declaration):
    wrong = []
    for path in sorted((shared / "data/encodings").glob("*/*")):
        data = path.read_bytes()
        if not keep_declaration:
            data = re.sub(rb"""(encoding|charset)\s*=\s*["']?[\w-]+["']?""", b"", data)
        if decode(data) != data.decode(path.parent.name, "replace").removeprefix("\ufeff"):
            wrong.append(path.name)
    assert wrong == []


@pytest.mark.parametrize("encoding", ["ptcp154", "koi8-t"])
def test_tajik_code_pages_are_recognised(encoding):
    assert decode(TAJIK.encode(encoding)) == TAJIK


@pytest.mark.parametrize("letters", ["abcdeäöüß", "абвгдеёжзийклмнопрстуфхчшъэюяғӣқӯҳҷ", "abc"])
@pytest.mark.parametrize("declared", [None, "iso-8859-1"])
def test_the_corpus_language_does_not_garble_a_foreign_page(letters, declared):
    assert decode(FRENCH.encode("cp1252"), declared, letters) == FRENCH


@pytest.mark.parametrize(
    ("text", "encoding", "declared"),
    [
        (TURKISH, "utf-8", "iso-8859-1"),
        (TURKISH, "cp1254", "utf-8"),
        (TURKISH, "cp1254", "no-such-charset"),
        (TAJIK, "ptcp154", "iso-8859-1"),
        (f'<meta charset="windows-1254">{TURKISH}', "cp1254", "iso-8859-1"),
    ],
)
def test_a_wrong_declaration_is_overruled(text, encoding, declared):
    assert decode(text.encode(encoding), declared) == text


def test_the_corpus_language_overrules_a_servers_default():
    assert decode(TURKISH.encode("cp1254"), "iso-8859-1", "çğıöşü") == TURKISH


def test_a_stray_windows_byte_does_not_spoil_a_utf8_page():
    assert decode(TURKISH.encode() + b" \x93a\x94.") == f"{TURKISH} “a”."


@pytest.mark.parametrize("text", [TURKISH, TAJIK, "ሰው ሁሉ ነፃ ነው ። እኩል ነው ።"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le"]
)
def test_unicode_forms_and_line_ends_read_alike(saved, text, encoding):
    path = saved(f"{text}\r\n\r{text}".encode(encoding))
    assert list(read_lines(path)) == [text, "", text]


def test_a_code_page_is_found_after_megabytes_of_ascii(saved):
    path = saved(b"plain line\n" * 200_000 + TURKISH.encode("cp1254"))
    assert read_text(path).endswith(f"line\n{TURKISH}\n")


def test_a_bad_byte_is_reported_with_its_line(saved):
    path = saved(f"{TURKISH}\n".encode() * 5000 + b"a\xffb\n")
    with pytest.raises(InputError, match=r"line 5001: the byte 0xFF"):
        read_text(path)


@pytest.mark.parametrize("before", [3, 5000, 70_000])
@pytest.mark.parametrize(
    ("encoding", "fault"),
    [("utf-8", b"\xff"), ("utf-8-sig", b"\xff"), ("cp1254", b"\x81"), ("utf-16", b"\xdc\xdc")],
)
def test_every_line_before_a_bad_byte_is_read(saved, encoding, fault, before):
    # In UTF-16, one byte of a Gurmukhi letter is that of a line feed.
    line = TURKISH if encoding == "cp1254" else f"{TURKISH} ਪ"
    path, found = saved((f"{line}\n" * before + "a").encode(encoding) + fault + b"bb" * 9), []
    with pytest.raises(InputError, match=f"line {before + 1}: the byte"):
        found.extend(read_lines(path, encoding))
    assert found == [line] * before


def test_a_zero_byte_far_down_is_reported_with_its_line(saved):
    path, found = saved(f"{TURKISH}\n".encode() * 20_000 + b"a\0b\n"), []
    with pytest.raises(InputError, match="line 20001: has a zero byte"):
        found.extend(read_lines(path))
    assert found == [TURKISH] * 20_000


def test_a_few_western_letters_are_never_misread_in_silence(saved):
    text = "dlo,likid klè\nmanje,manjé\npran,valé\nbel,bèl\n"
    try:
        assert read_text(saved(text.encode("cp1252"))) == text
    except InputError as error:
        assert "klè" in str(error)
    assert read_text(saved(text.encode("cp1252")), letters="abcèò") == text


def test_a_code_page_in_doubt_is_named_and_not_guessed(saved, monkeypatch):
    monkeypatch.setattr(
        "corpusmith.text.charsets._likelihoods", lambda _: {"cp1254": 1, "cp1250": 1}
    )
    path = saved(b"da\xf0 " * 40)
    with pytest.raises(InputError, match="in doubt") as raised:
        read_text(path)
    assert "dağ" in str(raised.value) and "dađ" in str(raised.value)
    assert read_text(path, "windows-1254").startswith("dağ")


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compressed_files_are_read_and_a_cut_one_is_named(saved, module):
    data = module.compress(TURKISH.encode() * 50)
    assert read_text(saved(data)) == TURKISH * 50 + "\n"
    with pytest.raises(InputError, match="cut short"), open_binary(saved(data[:-12])) as file:
        file.read()


def test_what_is_not_text_is_refused(saved, monkeypatch):
    with pytest.raises(InputError, match="not a text file"):
        read_text(saved(bytes(range(256)) * 4))
    with pytest.raises(UsageError, match="not an encoding"):
        read_text(saved(b"text"), "base64")
    monkeypatch.setattr(decoding, "LONGEST_LINE", 10)
    with pytest.raises(InputError, match="line 2: a line has over 10"):
        read_text(saved(b"short\nmuch too long\n"))
