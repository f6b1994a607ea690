from corpusmith.text.conllu import parse_conllu
from tests.tagging import toy


def test_run_keeps_tokens_ranges_and_comments_and_never_reads_gold(cli, tmp_path):
    model, gold = tmp_path / "model", toy.write(tmp_path / "dev.conllu", 12, seed=2)
    cli("tagger", "train", toy.write(tmp_path / "train.conllu"), "--out", model)
    misleading = tmp_path / "misleading.conllu"
    with misleading.open("w") as file:
        for sentence in toy.sentences(12, seed=2):
            sentence.rows[:] = [
                row._replace(lemma="x", upos="X", xpos="X", feats="A=B")
                if row.id.isdigit()
                else row
                for row in sentence.rows
            ]
            file.write(str(sentence))
    assert cli("tagger", "run", model, misleading).out == gold.read_text()
    out = cli("tagger", "run", model, "--details", stdin="ta bala mi bala.").out
    [sentence] = parse_conllu(out.splitlines(), "out")
    assert sentence.metadata["text"] == "ta bala mi bala."
    assert sentence.rows[3].upos == "VERB"
    assert sentence.rows[3].misc.startswith("SpaceAfter=No|Confidence=")


def test_a_tagset_gives_upos_beside_its_own_tags(cli, tmp_path):
    (tmp_path / "gold.txt").write_text("sew <NP> meTa <VREL> :: <PUNC>\n" * 3)
    cli("tagger", "train", tmp_path / "gold.txt", "--tagset", "elrc", "--out", tmp_path / "model")
    assert "1\tsew\t_\tNOUN\tNP\t" in cli("tagger", "run", tmp_path / "model", stdin="sew meTa").out
    out = cli("tagger", "convert", tmp_path / "gold.txt", "--tagset", "elrc", "--to", "sisay").out
    assert [line.split("\t")[4] for line in out.splitlines()[:3]] == ["N", "V", "PU"]
    assert "elrc\t30\tbasic sisay upos" in cli("tagger", "tagsets", "--format", "tsv").out


def test_verify_writes_its_fixes_to_a_new_file_only(cli, tmp_path):
    gold, mended = tmp_path / "gold.txt", tmp_path / "mended.txt"
    gold.write_text("sew\tN\nmeTa\tv\n")
    out = cli("tagger", "verify", gold, "--tagset", "basic", "--fix", mended).out
    assert out.startswith(f'{gold}:2: unknown tag: "meTa"')
    assert mended.read_text() == "sew\tN\nmeTa\tV\n"
    assert "another file" in cli("tagger", "verify", gold, "--fix", gold, expect=2).err


def test_bad_requests_get_messages(cli, tmp_path):
    gold = toy.write(tmp_path / "gold.conllu", 3)
    assert "--out MODEL" in cli("tagger", "train", gold, expect=2).err
    assert "is not a tagger model" in cli("tagger", "run", gold, gold, expect=1).err
    assert "10 folds need" in cli("tagger", "evaluate", gold, expect=1).err


def test_tokenise_prints_conllu(cli):
    out = cli("tokenise", "--lang", "tr", stdin="Dr. Gül geldi. Gitti").out
    sentences = parse_conllu(out.splitlines(), "out")
    assert [[row.form for row in each.rows] for each in sentences] == [
        ["Dr.", "Gül", "geldi", "."],
        ["Gitti"],
    ]
