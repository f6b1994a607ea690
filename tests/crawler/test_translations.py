"""Pages are paired with the translations that their hreflang links name."""

from corpusmith.corpus import corpus_of
from tests.parallel.bitext import PAIRS, pairs_of

SITE = "http://site.example"


def alternate(code, path):
    return f'<link rel="alternate" hreflang="{code}" href="{path}">'


def test_translations_are_fetched_paired_and_erased(web, workspace, go):
    workspace.settings_path.write_text(
        'language = "cy"\n[crawl]\ndelay = 0\npatience = 1\nsitemaps = false\n'
        'translations = ["en"]\n'
    )
    web.page(f"{SITE}/", "/cy/0", text="")
    for page in range(4):
        some = PAIRS[12 * page : 12 * page + 12 : 4]
        texts = [
            " ".join(f"{pair[side][:-1]}, {page}{n}." for n, pair in enumerate(some))
            for side in (0, 1)
        ]
        head = alternate("cy", f"/cy/{page}") + alternate("en-GB", f"/en/{page}")
        web.page(f"{SITE}/cy/{page}", f"/cy/{(page + 1) % 4}", text=texts[0], head=head)
        web.page(f"{SITE}/en/{page}", text=texts[1], head=head)
    go(f"{SITE}/")
    corpus = corpus_of(workspace)
    assert corpus.build(workers=0).translations["en"].aligned == 4
    assert ("Mae'r athro yn cysgu yma, 30.", "The teacher is sleeping here, 30.") in pairs_of(
        corpus
    )
    erased = corpus.erase(where={"url": f"{SITE}/cy/3"})
    assert erased.texts == (f"{SITE}/cy/3", f"{SITE}/en/3")
    files = (path for path in corpus.path.rglob("*") if path.is_file())
    assert not [path for path in files if b"teacher" in path.read_bytes()]


def test_a_translation_is_paired_through_a_redirect(web, workspace, go):
    workspace.settings_path.write_text(
        'language = "cy"\n[crawl]\ndelay = 0\nsitemaps = false\ntranslations = ["en"]\n'
    )
    texts = [" ".join(pair[side] for pair in PAIRS[:12:4]) for side in (0, 1)]
    web.page(f"{SITE}/", text=texts[0], head=alternate("en", "/en"))
    web.redirect(f"{SITE}/en", "/en/")
    web.page(f"{SITE}/en/", text=texts[1])
    go(f"{SITE}/")
    corpus = corpus_of(workspace)
    corpus.build(workers=0)
    assert pairs_of(corpus) == PAIRS[:12:4]
