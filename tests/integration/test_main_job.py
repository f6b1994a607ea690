"""The whole way of a text, on real input and through the command line."""

import gzip
import json

from lxml import etree

import corpusmith
from corpusmith.demo.site import serving


def test_real_pages_are_crawled_into_a_german_corpus(shared, tmp_path, cli):
    names = json.loads((shared / "data/pages/gold.json").read_text(encoding="utf-8"))
    pages = {
        f"/{number}.html": gzip.decompress((shared / "data/pages" / name).read_bytes())
        for number, name in enumerate(names)
    }
    front = "".join(f'<a href="{path}">{path}</a>\n' for path in pages).encode()
    folder = tmp_path / "german"
    cli("new", folder, "--lang", "deu")
    with serving({"/": front, **pages}) as port:
        # The pages' own links lead nowhere here.
        corpusmith.Corpus(folder)._workspace.change_setting(("crawl", "max_depth"), 1)
        cli("crawl", folder, f"http://127.0.0.1:{port}/", "--delay", "0")
    funnel = cli("build", folder).err

    status = json.loads(cli("status", folder, "--json").out)
    assert len(pages) == 586 <= status["fetched"]
    assert status["fetched"] == status["kept"] + sum(status["dropped"].values())
    assert status["kept"] > 250
    assert status["dropped"]["other language"] > 150
    assert f"{status['dropped']['other language']}  dropped: other language" in funnel
    corpus = corpusmith.Corpus(folder)
    assert len(corpus.query('"und"')) > 20 * len(corpus.query('"and"'))
    assert len(corpus.query('[lemma="sein" & word="ist"]')) == len(corpus.query('"ist"')) > 0
    assert "upos" not in corpus.select().attributes


def test_turkish_text_is_tagged_searched_and_exported(shared, tmp_path, cli, tei_schema):
    folder, model = tmp_path / "turkish", tmp_path / "turkish.model"
    treebank = shared / "data/treebanks/tr_imst/train.conllu.gz"
    cli("new", folder, "--lang", "tr")
    cli("add", folder, shared / "data/languages/running/tur.txt.gz")
    cli("tagger", "train", treebank, "--out", model, "--lang", "tr", "--corpus", folder)
    cli("build", folder, "--workers", "0")

    corpus = corpusmith.Corpus(folder)
    assert corpus.status().tokens > 26_000
    nodes = [str(line.node).lower() for line in corpus.query('[upos="ADJ"] [lemma="ülke"]')]
    assert len(nodes) >= 3
    assert all(node.split()[1].startswith("ülke") for node in nodes)
    assert "komşu ülke" in nodes

    cli("export", folder, "--format", "tei", "--out", tmp_path / "turkish.xml")
    tei_schema.assertValid(etree.parse(tmp_path / "turkish.xml"))

    def state():
        index = {path: path.stat().st_mtime_ns for path in (folder / "index").iterdir()}
        return corpus._workspace.store.revision, index

    before = state()
    cli("build", folder)
    assert state() == before
