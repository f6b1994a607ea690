from corpusmith import Corpus


def test_the_seventeenth_structure_inside_its_kind_closes_the_sixteenth(tmp_path):
    opened = "".join(f'<np n="{depth}">\nw{depth}\n' for depth in range(1, 18))
    closed = "</np>\n" * 17
    (tmp_path / "t.vrt").write_text(f"<text>\n<s>\n{opened}{closed}</s>\n</text>\n")
    corpus = Corpus.create(tmp_path / "c", "und")
    corpus.add(tmp_path / "t.vrt")
    corpus.build(workers=0)
    spans = next(corpus.documents()).spans["np"]
    ends = {int(span.attributes["n"]): span.end for span in spans}
    assert ends == {**dict.fromkeys(range(1, 18), 17), 16: 16}
