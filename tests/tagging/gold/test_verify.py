import pytest

from corpusmith.tagging.gold.tagsets import load_tagset
from corpusmith.tagging.gold.verify import verify

CLEAN = "ye <PREP> sew <N> meTa <V> :: <PUNC>\n" * 12


def check(tmp_path, text, tagset="elrc"):
    (tmp_path / "gold.txt").write_text(text, encoding="utf-8")
    return verify(tmp_path / "gold.txt", tagset and load_tagset(tagset))


def test_a_clean_file_has_no_faults(tmp_path):
    verdict = check(tmp_path, CLEAN)
    assert (verdict.words, verdict.faults) == (48, [])


@pytest.mark.parametrize(
    ("line", "kind", "mended"),
    [
        ("bEt <N> :: <PUNC", "malformed", "bEt <N> :: <PUNC>"),
        ("bEt N> hEde <V>", "malformed", "bEt <N> hEde <V>"),
        ("leityoPya <NP>rEdiyo <N>", "malformed", "leityoPya <NP> rEdiyo <N>"),
        ("bEt <N> hEde", "missing tag", None),
        ("bEt <N> ::", "missing tag", "bEt <N> :: <PUNC>"),
        ("bEt <N> <N> hEde <V>", "double tag", "bEt <N> hEde <V>"),
        ("bEt <N> <ADJ>", "double tag", None),
        ("bEt <np>", "unknown tag", "bEt <NP>"),
        ("bEt <NQ>", "unknown tag", None),
        ("adis abeba <N>", "multiword unit", None),
        ("bEt <N> - <N>", "inconsistent", "bEt <N> - <PUNC>"),
        ("ye <PREP> sew <ADJ> meTa <V>", "inconsistent", None),
    ],
)
def test_each_fault_has_its_line_and_only_safe_ones_are_mended(tmp_path, line, kind, mended):
    verdict = check(tmp_path, f"{CLEAN}{line}\n")
    assert [(fault.line, fault.kind) for fault in verdict.faults] == [(13, kind)]
    assert verdict.mended == [*CLEAN.splitlines(), mended or line]


def test_with_no_tagset_a_rare_tag_near_a_common_one_is_suspect(tmp_path):
    verdict = check(tmp_path, "a/ADJ b/CN ./PNT\n" * 12 + "c/AJD d/ITJ e/cn f/CN/CN\n", None)
    assert [(fault.words, fault.fix) for fault in verdict.faults] == [
        ("c", None),
        ("e", "CN"),
        ("f", "CN"),
    ]
    assert verdict.mended[-1] == "c/AJD d/ITJ e/CN f/CN"


def test_conllu_is_checked_against_upos(tmp_path):
    row = "1\tev\tev\t{}\t_\t{}\t0\troot\t_\t_\n\n"
    rows = [row.format("NOUN", "_")] * 20 + [row.format("noun", "_"), row.format("NOUN", "Plur")]
    verdict = check(tmp_path, "# text = ev\n" + "".join(rows) + "1\tev\n", None)
    kinds = [(fault.line, fault.kind) for fault in verdict.faults]
    assert kinds == [(42, "unknown tag"), (44, "malformed"), (46, "malformed")]
    assert verdict.mended[41] == row.format("NOUN", "_").strip()
