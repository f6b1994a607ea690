"""Input just past each limit of docs/limits.md that a command refuses, at its real size.

A case is a command, the words of its message, and a function that makes the file it names.
"""

import gzip
import io
import zipfile

import xxhash

from corpusmith.core.compression import zstd

MIB = 1 << 20
PROSE = "This is a sentence of plain prose, and nothing more.\n"
HTML = f"<!DOCTYPE html><html><body><p>{PROSE}</p>"
NOUNS = (
    "letters V a e\nproperty vowel; front e; back a\narchiphoneme A; a if vowel=back; e\n"
    "state Start; <NOUN> -> End\nstate End final\nstems NOUN; ev\n"
)


def text(content):
    """``content`` is a string or bytes, or a function that makes them when they are needed."""

    def make(path):
        made = content() if callable(content) else content
        path.write_bytes(made.encode() if isinstance(made, str) else made)

    return make


def padded(start, size):
    """A sparse file, which takes no time to write."""

    def make(path):
        with path.open("wb") as file:
            file.write(start.encode())
            file.truncate(size)

    return make


def zipped(data, name="a.txt", depth=1):
    for _ in range(depth):
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(name, data)
        data = buffer.getvalue()
    return data


def unpacking_to(mebibytes):
    return gzip.compress(b"a" * MIB) * mebibytes


def claiming(size, name):
    """A zip file whose directory says that its member is this large."""
    data = zipped("a", name)
    place = data.index(b"PK\x01\x02") + 24
    return data[:place] + size.to_bytes(4, "little") + data[place + 4 :]


def model_of(mebibytes):
    """A model file with a right checksum, which unpacks to this size."""
    packer = zstd.ZstdCompressor(1)
    packer.set_pledged_input_size(mebibytes * MIB)
    body = b"".join(packer.compress(bytes(MIB)) for _ in range(mebibytes)) + packer.flush()
    return b"Corpusmith tagger\n\0\1" + xxhash.xxh3_64_digest(body) + body


def large_array(path):
    block = f'{{"text": "{PROSE.strip()}"}},\n'.encode() * 20_000
    with path.open("wb") as file:
        file.writelines([b"[\n", *[block] * (257 * MIB // len(block) + 1), b"{}]"])


def large_warc(path):
    head = (
        "WARC/1.1\r\nWARC-Type: resource\r\nWARC-Target-URI: http://a.test/\r\n"
        "WARC-Date: 2020-01-01T00:00:00Z\r\nContent-Type: text/html\r\n"
        f"Content-Length: {257 * MIB}\r\n\r\n"
    )
    padded(head + HTML * 2000, len(head) + 257 * MIB)(path)
    with path.open("ab") as file:
        file.write(b"\r\n\r\n")


def tei(body, prolog=""):
    return (
        f'{prolog}<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{body}</body></text></TEI>'
    )


def numbered(line, count):
    return "".join(f"{line.format(n=n, next=n + 1)}\n" for n in range(count))


def grammar(lines):
    return text(lambda: NOUNS + (lines() if callable(lines) else lines))


def chain_of_files(path):
    for number in range(51):
        path.with_name(f"{number}.grammar").write_text(f"include {number + 1}.grammar\n")
    path.write_text("include 0.grammar\n")


def dix(entry, paradigms=""):
    return text(
        f'<dictionary><pardefs>{paradigms}</pardefs><section id="main" type="standard">'
        f"<e>{entry}</e></section></dictionary>"
    )


_ENTITIES = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 12))
_VERTICAL = "<s>\n" + "a\n" * 500
_ANALYSE = "morph analyse in.grammar ev"

FILES = {
    "whole file": ("add c in.html", "larger than 256 MiB", padded(HTML * 2000, 257 * MIB)),
    "JSON array": ("add c in.json", "Save it as JSON Lines", large_array),
    "WARC page": ("add c in.warc", "too large", large_warc),
    "vertical line": ("add c in.vrt", "over 1,048,576 bytes", text(_VERTICAL + "x" * 2 * MIB)),
    "vertical columns": ("add c in.vrt", "over 100 columns", text(_VERTICAL + "x\t" * 101)),
    "XML depth": ("add c in.xml", "250 deep", text(tei("<div>" * 300 + "</div>" * 300))),
    "XML entities": (
        "add c in.xml",
        "amplification",
        text(tei("<p>&e11;</p>", f'<!DOCTYPE TEI [<!ENTITY e0 "ha ">{_ENTITIES}]>')),
    ),
    "gzip": ("add c in.gz", "over 200 times its size", text(lambda: unpacking_to(2048))),
    "archive depth": ("add c in.zip", "more than 3 deep", text(lambda: zipped(PROSE, depth=4))),
    "docx": (
        "extract in.docx --workers 0",
        "over 200 times its size",
        text(lambda: claiming(65 * MIB, "word/document.xml")),
    ),
    "HTML page": ("extract in.html --workers 0", "20 MiB", padded(HTML * 2000, 21 * MIB)),
    "HTML depth": ("extract in.html --workers 0", "2,000 levels", text(HTML + "<div>" * 20_000)),
    "text line": ("morph evaluate uz in.gz", "over 67,108,864", text(lambda: unpacking_to(65))),
    "table": (
        "meta import c in.csv",
        "larger than 256 MiB",
        padded("id,title\n" * 20_000, 257 * MIB),
    ),
    "cell": ("meta import c in.csv", "over 16,777,216", text(lambda: "id\n" + "a" * 17 * MIB)),
    "workbook": (
        "meta import c in.xlsx",
        "more than 1024 MiB",
        text(lambda: claiming(1025 * MIB, "xl/workbook.xml")),
    ),
    "declaration": ("rights attach c Holder in.pdf", "25 MiB", padded("%PDF", 26 * MIB)),
    "grammar lines": (_ANALYSE, "200,000 lines", grammar("\n" * 200_000)),
    "grammar line": (_ANALYSE, "2,000 characters", grammar("# " + "x" * 2000)),
    "grammar files": (_ANALYSE, "at most 50 files", chain_of_files),
    "states": (_ANALYSE, "5,000 states", grammar(lambda: numbered("state S{n}", 5000))),
    "arcs": (
        _ANALYSE,
        "100,000 arcs",
        grammar(lambda: "state S\n" + numbered(" :a -> End" + "; :a -> End" * 99, 1000)),
    ),
    "spellings of a morph": (_ANALYSE, "4,096 spellings", grammar(f"state S; X:{'A' * 13} -> End")),
    "letters of a morph": (_ANALYSE, "100 letters", grammar(f"state S; X:{'s' * 101} -> End")),
    "all spellings": (
        _ANALYSE,
        "500,000 spellings",
        grammar(lambda: "state End\n" + numbered(" X{n}:AAAAAAAAAAAA -> End", 123)),
    ),
    "alternants": (
        _ANALYSE,
        "more than 64 shapes",
        grammar(
            "".join(f"rewrite {letter} -> x optional if stem\n" for letter in "bcdfghj")
            + "stems NOUN; bcdfghj"
        ),
    ),
    "silent ways": (
        _ANALYSE,
        "spell nothing",
        grammar(numbered("state S{n}; -> S{next}; -> S{next} N=1", 40) + "state S40 final"),
    ),
    "pattern repeats": (_ANALYSE, "1000 times", grammar("classify (a{99}){99} +x")),
    "pattern time": (
        _ANALYSE,
        "takes too long",
        grammar(f"classify ^(a|aa|\\w)*\\d +x\nstems NOUN; {'a' * 90}"),
    ),
    "stem row": ("morph analyse koq a --stems in.tsv", "line 1", text("a" * 1001 + "\tNOUN")),
    "diagram": ("morph check in.drawio", "at most 16 MiB", padded("<mxfile>", 17 * MIB)),
    "lexicon form": ("morph analyse in.tsv a", "300 characters", text("a" * 301 + "\ta\tNOUN")),
    "dix forms": (
        "morph analyse in.dix a",
        "over 2,000,000 forms",
        dix('<par n="w"/>' * 2, f'<pardef n="w">{"<e><i>a</i></e>" * 1500}</pardef>'),
    ),
    "dix pattern": (
        f"morph analyse in.dix b{'a' * 90}",
        "Simplify",
        dix("<re>(a|aa)+(a|aa)+b</re>"),
    ),
    "model": ("tagger use c in.model", "damaged", text(lambda: model_of(2049))),
    "tag combinations": (
        "tagger train in.txt --out m --lang und",
        "limit is 8,000",
        text(lambda: numbered("a/T{n} b/N", 8001)),
    ),
}

ARGUMENTS = {
    "field value": (["meta", "set", "c", "--all", "title=" + "a" * 10_001], "10,000 characters"),
    "subcorpus": (["subcorpus", "define", "c", "a" * 101, "--where", "id=t"], "1 to 100"),
    "entry": (["lexicon", "accept", "c", "a" * 101, "NOUN"], "100 characters"),
    "expansion": (["lexicon", "expand", "c", "--size", "5000001"], "5000000"),
    "account": (["accounts", "add", "c", "a" * 61], "1 to 60"),
    "context": (["query", "c", "w1", "--context", "1001"], "0 to 1,000 tokens"),
    "window": (["collocations", "c", "w1", "--left", "1001"], "0 to 1,000 tokens"),
    "n-gram": (["ngrams", "c", "--size", "11"], "10"),
    "counted hit": (["freq", "c", "<text/>"], "at most 100 can be counted"),
}

QUERIES = {
    '"a" []{0,100000} "b"': "over 1,000 token patterns",
    "[]{0,100000}": "over 1,000 token patterns",
    "(([]{30}){30}){30}": "over 1,000 token patterns",
    '"((a{100}){100}){100}"': "over 10,000 times",
    "(" * 41 + '"a"' + ")" * 41: "nested more than 40",
    "[" + "!" * 2000 + 'word="a"]': "nested more than 40",
    '"a"' + " cut 1" * 41: "more than 40 steps",
    '"a" cut 2000000001': "2,000,000,000",
    '"' + "(" * 3000 + ")" * 3000 + '"': "too deeply nested",
    '"' + "a" * 50_000 + '"': "longer than 50,000",
    "<s>? " * 20 + "[]": "optional tags",
    r'"(a|aa)+(a|aa)+\1\d"': "regular expression takes too long",
}
