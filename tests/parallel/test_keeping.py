"""Mending, exporting, erasing and backing up aligned texts."""

import pytest
from lxml import etree

from corpusmith import Corpus
from corpusmith.core.errors import CorpusmithError, UsageError
from corpusmith.parallel.service import aligning, linking
from tests.parallel.bitext import PAIRS, add_pairs, built_pairs, pairs_of, side_of

EXTRA = ("Mae'r ci yn cyfarth.", "The zzhound is barking.")


def bytes_in(folder):
    return b"".join(path.read_bytes() for path in folder.rglob("*") if path.is_file())


def test_a_mend_is_searchable_at_once_and_can_be_taken_back(corpus):
    translations = corpus.translations
    stamp = translations.alignment(1, "en").stamp
    translations.mend(1, "en", [0], [0, 1], stamp=stamp)
    assert pairs_of(corpus)[:2] == [(PAIRS[0][0], f"{PAIRS[0][1]} {PAIRS[1][1]}"), PAIRS[2]]
    assert len(corpus.query('"cysgu" "yma" within en: "today"')) == 1
    first, second, *_ = translations.alignment(1, "en").rows
    assert (first.editor, second.translation, second.is_doubtful) == (translations.editor, [], True)
    with pytest.raises(CorpusmithError, match="has changed meanwhile"):
        translations.mend(1, "en", [5], [6], stamp=stamp)
    translations.undo(1, "en")
    assert pairs_of(corpus) == [*PAIRS, EXTRA]


def test_every_sentence_stays_in_view_whatever_is_linked(corpus):
    for ours, theirs in (([2], [7]), ([], [0]), ([4, 5], []), ([9, 10], [8]), ([10], [10])):
        corpus.translations.mend(1, "en", ours, theirs)
    rows = corpus.translations.alignment(1, "en").rows
    assert [each.number for row in rows for each in row.original] == list(range(60))
    assert sorted(each.number for row in rows for each in row.translation) == list(range(60))
    assert (PAIRS[9][0], PAIRS[8][1]) in pairs_of(corpus)
    for ours in ([1, 3], [60], []):
        with pytest.raises(UsageError):
            corpus.translations.mend(1, "en", ours, [])


def test_a_mend_follows_its_words_into_a_changed_text(empty, tmp_path):
    add_pairs(empty, tmp_path, "a", PAIRS[:4])
    empty.build(workers=0)
    empty.translations.mend(1, "en", [2], [3])
    add_pairs(empty, tmp_path, "a", [PAIRS[9], *PAIRS[:4]])
    assert built_pairs(empty) == [PAIRS[9], *PAIRS[:2], (PAIRS[2][0], PAIRS[3][1])]


def test_the_words_of_a_very_long_pair_are_not_linked(corpus, monkeypatch):
    monkeypatch.setattr(linking, "LONGEST_LINKED", 12)
    corpus.translations.mend(1, "en", [0, 1, 2], [0, 1, 2])
    corpus.build(workers=0)
    long, short, *_ = corpus.translations.pairs("en")
    assert (long.links, (1, 1) in short.links) == ([], True)


def test_segments_survive_the_other_formats(corpus, empty, tmp_path, tei_schema):
    corpus.export(tmp_path / "a.xml", where={"id": "a"})
    tei_schema.assertValid(etree.parse(tmp_path / "a.xml"))
    side_of(corpus).export(tmp_path / "a.vrt", "vertical", where={"id": "a"})
    empty.add(tmp_path / "a.xml", translations={"en": tmp_path / "a.vrt"})
    assert built_pairs(empty) == PAIRS
    assert empty.translations.alignment(1, "en").method == "as given"


def test_a_build_with_nothing_new_aligns_nothing(corpus, monkeypatch):
    monkeypatch.setattr(aligning, "propose", None)
    monkeypatch.setattr(linking, "_link", None)
    assert corpus.build(workers=0).translations["en"].pairs == 61


@pytest.mark.parametrize(("format", "name"), [("tmx", "out.tmx"), ("cesalign", "out")])
def test_an_export_can_be_added_again(corpus, empty, tmp_path, format, name):
    corpus.export(tmp_path / name, format, where={"id": "a"})
    assert not empty.add(tmp_path / name).errors
    assert built_pairs(empty) == PAIRS


def test_tmx_has_all_languages_of_a_sentence_in_one_unit(cli, corpus):
    finished = cli("export", corpus.path, "--out", corpus.path.parent / "b.tmx", "--where", "id=b")
    [unit] = etree.parse(corpus.path.parent / "b.tmx").iter("tu")
    assert [seg.text for seg in unit.iter("seg")] == [EXTRA[0], "Der Hund bellt.", EXTRA[1]]
    assert "Uncleared translations in en: 1" in finished.err


def test_a_release_has_only_what_is_cleared_on_both_sides(corpus, tmp_path):
    corpus.rights.set("open", where={})
    with pytest.raises(CorpusmithError, match="a translation that is cleared"):
        corpus.release(tmp_path / "out", "moses")
    side_of(corpus).rights.set("granted", where={"id": "a"}, share=0.5, licence="CC BY 4.0")
    for format in ("cesalign", "tmx", "moses"):
        corpus.release(tmp_path / "out", format)
        written = bytes_in(tmp_path / "out")
        assert PAIRS[29][1].encode() in written
        assert not [word for word in (b"zzhound", b"Hund", b"horse") if word in written]
    sides = (
        (tmp_path / f"out/corpus.cy-en.{code}").read_text().splitlines() for code in ("cy", "en")
    )
    assert list(zip(*sides, strict=True)) == PAIRS[:30]
    assert "CC BY 4.0" in (tmp_path / "out/LICENCE.txt").read_text()


def test_erasing_a_text_erases_its_translations_for_good(empty, tmp_path):
    add_pairs(empty, tmp_path, "a", PAIRS[:3])
    add_pairs(empty, tmp_path, "b", [EXTRA])
    empty.build(workers=0)
    empty.translations.mend(2, "en", [0], [0])
    assert empty.erase(where={"id": "b"}).translations == (str(tmp_path / "b.en"),)
    assert b"zzhound" not in bytes_in(empty.path)
    add_pairs(empty, tmp_path, "b", [(EXTRA[0], "Another zzhound barks.")])
    assert built_pairs(empty) == PAIRS[:3]
    assert b"zzhound" not in bytes_in(empty.path)
    assert empty.verify() == []


def test_erasing_a_translation_leaves_its_original(corpus):
    side_of(corpus).erase(where={"id": "b"})
    assert b"zzhound" not in bytes_in(corpus.path)
    assert [list(line.translations) for line in corpus.query("cyfarth")] == [["de"]]


def test_a_backup_has_the_latest_mend_and_verify_reads_every_side(corpus, tmp_path):
    corpus.translations.mend(1, "en", [0], [])
    corpus.backup(tmp_path / "copy")
    assert pairs_of(Corpus(tmp_path / "copy")) == [*PAIRS[1:], EXTRA]
    segment = max((side_of(corpus).path / "index").iterdir(), key=lambda path: path.stat().st_size)
    segment.write_bytes(segment.read_bytes()[:-9])
    assert [fault.repairable for fault in corpus.verify(repair=True)] == [True]
    assert corpus.query('"ci" :en "zzhound"')
