"""The copies of refused, withdrawn and erased texts are barred with them."""

import json
import random
import sqlite3
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

from corpusmith.core.view import Audience
from corpusmith.rights.copies import search
from corpusmith.rights.copies.finder import Finder
from corpusmith.rights.copies.letters import letters_in, rolling_hashes
from corpusmith.rights.copies.sketch import COARSE, decode, sketch_of
from corpusmith.rights.service.views import barred_texts, view_of
from tests.rights.test_identity import (
    BEES,
    FAIR,
    FERRY,
    SNOW,
    WELL,
    corpus,
    released,
    statuses,
    table,
)

__all__ = ["corpus"]

STORY = f"{FERRY} {BEES} {SNOW} {WELL}"
CHINESE = "渡船在天亮以前就开走了，码头上没有人想到要叫醒厨师。他醒来时只看见一片空荡荡的河面。"
AMHARIC = "ጀልባው ጎህ ሳይቀድ ሄደ፤ በወደቡ ላይ የነበረ ማንም ሰው ወጥ ቤቱን ለመቀስቀስ አላሰበም ነበር። ሲነቃ ባዶ ወንዝ ብቻ አየ።"
THAI = "เรือข้ามฟากออกไปก่อนรุ่งสางและไม่มีใครบนท่าเรือคิดจะปลุกพ่อครัวให้ตื่นขึ้นมาเลย"


def is_copy(text, original, is_coarse):
    finder = Finder([sketch_of(letters_in(original), is_coarse)])
    return any(finder.search([("before", letters_in(FAIR)), ("it", letters_in(text))]))


@pytest.mark.parametrize("is_coarse", [False, True], ids=["withdrawn", "erased"])
@pytest.mark.parametrize(
    ("original", "text", "expected"),
    [
        ("Yes.", "YES!", True),
        ("Yes.", "Yes, and no.", False),
        ("👍", " 👍", True),
        ("👍", "👎", False),
        ("Işık söndü, değil mi?", "ISIK SONDU DEGIL MI", True),
        ("She didn't come back.", "She did n't come back .", True),
        ("Nobody woke the cook today.", "Nobody wake the cook today.", True),
        ("Nobody woke the cook today.", "Nobody woke the maid today.", False),
        ("The cook woke at 5 today.", "The cook woke at 6 today.", False),
        ("Nobody woke the cook today.", f"{BEES} Nobody woke the cook today. {SNOW}", True),
        ("Nobody woke the cook today.", f"{BEES} Nobody woke the cook tonight. {SNOW}", False),
        (FERRY, FERRY.replace("quay", "harbour"), True),
        (FERRY, f"Reprinted: {FERRY}", True),
        (FERRY, "The ferry left before dawn, as it always did in the summer months.", False),
        (STORY, STORY.replace("darker", "paler").replace("nine", "ten"), True),
        (STORY, f"{WELL} {SNOW} {BEES} {FERRY}", True),
        (STORY, f"{BEES} {SNOW}", True),
        (STORY, f"{CHINESE * 50} {STORY} {THAI * 50}", True),
        (STORY, f"{FERRY[:40]} {THAI}", False),
        (CHINESE, CHINESE.replace("厨师", "船长"), True),
        (CHINESE[:11], f"他说：{CHINESE[:11]}真可惜。", True),
        (CHINESE, CHINESE[::-1], False),
        (AMHARIC + STORY, AMHARIC, True),
        (THAI, THAI.replace("พ่อครัว", "กัปตัน"), True),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_counts_as_a_copy(original, text, expected, is_coarse):
    assert is_copy(text, original, is_coarse) == expected


def test_a_copy_is_not_made_up_of_the_end_of_one_text_and_the_start_of_the_next():
    finder = Finder([sketch_of(letters_in("Nobody woke the cook today."), False)])
    halves = [f"{BEES} Nobody woke the cook to", f"day. {SNOW}"]
    assert not list(finder.search(enumerate(map(letters_in, halves))))


def test_stored_sketches_still_find_their_texts():
    """An erased text cannot be sketched again, so these bytes must work for ever."""
    stored = decode(
        bytes.fromhex(
            "87a776657273696f6e01a969735f636f61727365c3a577686f6c65c410136931b6c9a239cede8af8be24"
            "8fcec3a66c656e677468ccf0a6706965636573c4300861892000000000cef9ea7800000000041db67900"
            "000000f923b7890000000008b19fbd00000000c229b7e400000000a76f70656e696e67c0a4656e647390"
        )
    )
    assert any(Finder([stored]).search([(1, letters_in(f"{FAIR} {STORY} {CHINESE}"))]))


def add_copies(corpus):
    """One text, as a row, an annotated vertical, a web page and part of a longer text."""
    words = STORY.replace(",", " ,").replace(".", " .").split()
    Path("tagged.vrt").write_text("<text>\n" + "".join(f"{word}\tX\n" for word in words))
    Path("page.html").write_text(f"<nav>Home</nav><article><p>{STORY}</p></article>")
    Path("longer.txt").write_text(f"{FAIR}\n\n{STORY.replace('nine', 'ten')}")
    corpus.add("tagged.vrt", "page.html", "longer.txt", fields={"publisher": "Quay"})


@pytest.fixture
def granted(corpus):
    """A story and another text, under a holder who has granted all; duplicates are kept."""
    rows = table(("story", STORY), ("other", "Only this stays."), header="id,text")
    corpus.add(rows, fields={"publisher": "Quay"})
    corpus.rights.save_holder("Quay", cover={"publisher": "Quay"})
    corpus.rights.set("granted", holder="Quay")
    return corpus


def bar(corpus, how):
    if how == "erased":
        corpus.erase(where={"id": "story"})
    elif how == "unanswered":
        corpus.rights.save_holder("Author", where={"id": "story"})
        for days in (90, 50):
            corpus.rights.contact("Author", day=date.today() - timedelta(days=days))
    else:
        corpus.rights.set(how, where={"id": "story"})


@pytest.mark.parametrize("how", ["refused", "withdrawn", "unanswered", "erased"])
def test_present_copies_are_barred_with_no_build(granted, workspace, how):
    add_copies(granted)
    granted.build(workers=0)
    assert len(granted.query('"ferry"')) == 4
    bar(granted, how)
    assert len(granted.query('"ferry"')) == 0
    assert list(view_of(workspace, Audience.VISITOR).texts()) == [2]


@pytest.mark.parametrize("how", ["withdrawn", "erased"])
def test_later_copies_are_barred(granted, how):
    bar(granted, how)
    add_copies(granted)
    assert released(granted) == {"Only this stays."}


def test_a_dropped_duplicate_does_not_take_its_originals_place(granted, workspace):
    workspace.change_setting(("cleaning", "duplicate_texts"), True)
    Path("a.txt").write_text(STORY)
    granted.add("a.txt", fields={"publisher": "Quay"})
    assert released(granted) == {STORY, "Only this stays."}
    bar(granted, "withdrawn")
    assert released(granted) == {"Only this stays."}


def test_copies_are_named_when_they_are_barred_and_return_with_their_original(granted, cli):
    Path("a.txt").write_text(STORY)
    granted.add("a.txt", fields={"publisher": "Quay"})
    told = cli("rights", "set", granted.path, "withdrawn", "--where", "id=story").err
    assert "a.txt), a copy of text 1 (" in told
    Path("b.html").write_text(f"<article><p>{STORY}</p></article>")
    Path("c.txt").write_text(STORY)
    assert "c.txt), a copy of" in cli("add", granted.path, "b.html", "c.txt").err
    assert "b.html), a copy of" in cli("build", granted.path, "--workers", 0).err
    undone = granted.metadata.undo()
    assert statuses(granted, "id")["a"] == "granted"
    assert "a.txt), a copy of" in cli("meta", "undo", granted.path, undone.number).err


def test_a_copy_is_cleared_only_by_a_later_decision_about_itself(granted):
    for name in "ab":
        Path(f"{name}.txt").write_text(STORY)
    granted.add("a.txt", "b.txt", fields={"genre": "tale"})
    granted.rights.set("granted", where={"id": "a"})
    bar(granted, "withdrawn")
    assert len(granted.rights.set("granted", where={"genre": "tale"}).copies) == 2
    assert released(granted) == {"Only this stays."}
    granted.rights.set("open", where={"id": "a"}, licence="CC0")
    granted.erase(where={"id": "story"})
    granted.add("a.txt")
    assert released(granted) == {"Only this stays.", STORY}
    granted.rights.set("withdrawn", where={"id": "b"})
    assert released(granted) == {"Only this stays."}


def test_a_copy_is_barred_again_when_its_own_grant_has_ended(granted):
    Path("a.txt").write_text(STORY)
    granted.add("a.txt")
    bar(granted, "refused")
    granted.rights.set("granted", where={"id": "a"}, until=date.today() - timedelta(days=1))
    assert statuses(granted, "id")["a"] == "refused"


def test_a_text_bars_copies_of_what_its_file_has_ceased_to_hold(granted):
    granted.add(table(("other", "Only this stays."), header="id,text"))
    granted.rights.set("withdrawn", texts=[1])
    add_copies(granted)
    assert released(granted) == {"Only this stays."}


def test_a_rewritten_copy_is_barred_for_as_long_as_its_old_content_is_served(granted):
    Path("a.txt").write_text(STORY)
    granted.add("a.txt", fields={"publisher": "Quay"})
    granted.build(workers=0)
    Path("a.txt").write_text(FAIR)
    granted.add("a.txt", fields={"publisher": "Quay"})
    bar(granted, "withdrawn")
    assert len(granted.query('"ferry"')) == 0
    assert released(granted) == {"Only this stays.", FAIR}


def test_a_reader_that_cannot_write_finds_the_copies_all_the_same(granted, workspace):
    Path("a.txt").write_text(STORY)
    granted.add("a.txt")
    with closing(sqlite3.connect(workspace.store.path)) as other, other:
        other.execute("INSERT INTO text_cells VALUES ('rights', 'status', 1, '', 'refused')")
    workspace.store.execute("PRAGMA query_only = ON")
    assert barred_texts(workspace) == {1, 3}
    assert list(view_of(workspace, Audience.OWNER).texts()) == [2]


def test_an_editor_can_bar_a_text_while_another_decision_is_looking_for_copies(
    granted, monkeypatch
):
    Path("a.txt").write_text(STORY)
    Path("b.txt").write_text("Only this stays.")
    granted.add("a.txt", "b.txt")
    compare = search._compare

    def overtaken(*arguments):
        monkeypatch.setattr(search, "_compare", compare)
        with closing(sqlite3.connect(granted.path / "corpus.db", timeout=0)) as other, other:
            other.execute("INSERT INTO text_cells VALUES ('rights', 'status', 2, '', 'refused')")
            other.execute("UPDATE state SET value = value + 1 WHERE name = 'revision'")
        compare(*arguments)

    monkeypatch.setattr(search, "_compare", overtaken)
    assert len(granted.rights.set("withdrawn", texts=[1]).copies) == 2


def test_of_many_like_originals_any_one_bars_the_copy(corpus):
    Path("a.jsonl").write_text("\n".join(json.dumps({"text": STORY}) for _ in range(41)))
    corpus.add("a.jsonl")
    corpus.rights.set("withdrawn", texts=range(1, 41))
    corpus.rights.set("unknown", texts=range(1, 40))
    assert corpus.rights.of(41).status == "withdrawn"


def test_after_an_erasure_only_coarse_digests_stay(corpus, workspace):
    chance = random.Random(1)
    text = " ".join("".join(chance.choices("abcdefghiklmnop", k=5)) for _ in range(400))
    corpus.add(table(("Ana", text)))
    corpus.rights.set("withdrawn", texts=[1])
    corpus.erase(where={"author": "Ana"})
    ((data,),) = workspace.store.execute("SELECT data FROM sketches")
    sketch = decode(data)
    pieces = memoryview(sketch.pieces).cast("Q")
    assert (len(pieces), sketch.opening, sketch.ends) == (2000 // 40, None, ())
    assert max(pieces) < 1 << 32


def test_a_piece_of_an_erased_text_fits_other_wordings_and_leads_to_no_next_letter():
    stored = sketch_of(letters_in(STORY), is_coarse=True)
    pieces = np.frombuffer(stored.pieces, "<u8")

    def hashes(letters):
        return COARSE.piece.cut(rolling_hashes(letters)(COARSE.piece.width))

    # Whoever knows the start learns nothing of the letters in a gap: any others give the same.
    letters = letters_in(STORY)
    letters[np.arange(len(letters)) % COARSE.stride >= COARSE.piece.width] = ord("x")
    assert sketch_of(letters, is_coarse=True).pieces == stored.pieces
    # Among a few of the 26**32 wordings, many already share their digest.
    random_letters = np.random.default_rng(1).integers(97, 123, 1 << 19, np.uint32)
    assert len(hashes(random_letters)) - len(np.unique(hashes(random_letters))) > 10
    assert np.isin(hashes(letters_in(STORY)), pieces).sum() == len(pieces) == 6


@pytest.mark.parametrize("text", ["Nora", "Call Nora Quill on 555 0134.", FERRY, STORY], ids=len)
def test_an_erased_text_is_in_no_digest_and_one_that_could_be_guessed_is_counted(
    corpus, workspace, text
):
    corpus.add(table(("a", text), header="id,text"))
    remains = corpus.erase(where={"id": "a"}).remains
    assert any("by trying wordings: 1" in line for line in remains) == (len(text) < 40)
    stored, letters = (corpus.path / "corpus.db").read_bytes(), letters_in(text)
    (sketch,) = workspace.store.execute("SELECT data FROM sketches").fetchone()
    for start in range(max(len(letters) - 5, 1)):
        stretch = letters[start : start + 6]
        assert stretch.tobytes() not in stored
        assert stretch.astype(np.uint8).tobytes() not in sketch
    assert corpus.add(table(("b", text.upper()), header="id,text")).skipped == {"erased": 1}
