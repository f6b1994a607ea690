from corpusmith import Corpus

TALK = """<text>
<u who="A">\nwell\n</u>
<u who="B">\n<vocal desc="laugh"/>\n</u>
<u who="A">\nthen\n</u>
<u who="B">\nyes\n</u>
<u who="C">\n</u>
</text>
"""


def test_a_turn_with_no_words_does_not_claim_the_next_speakers(tmp_path):
    (tmp_path / "talk.vrt").write_text(TALK)
    corpus = Corpus.create(tmp_path / "corpus", "und")
    corpus.add(tmp_path / "talk.vrt")
    corpus.build(workers=0)
    expected = {
        '<u who="B"> []': 1,
        '<u who="B"> "yes" </u>': 1,
        '<u who="C"> []': 0,
        "<u> []": 3,
        '<vocal> "then"': 1,
    }
    assert {query: len(corpus.query(query)) for query in expected} == expected
