from concurrent.futures import ThreadPoolExecutor

import pytest

from corpusmith.morphology.grammar import engine


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CORPUSMITH_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(engine, "_SMALL", 0)
    return tmp_path / "cache"


def test_a_second_load_compiles_nothing(grammar, nouns, cache, monkeypatch, tmp_path):
    (tmp_path / "words.txt").write_text("evler\n")
    text = nouns + "frequencies words.txt\n"
    first = grammar(text)
    monkeypatch.setattr(engine, "all_stems", None)
    second = grammar("# A comment changes nothing.\n" + text)
    for word in ("evler", "kitaba", "evdekiler"):
        assert second.lookup(word) == first.lookup(word) != []
    assert list(second.stems()) == list(first.stems())


def test_an_edited_stem_list_is_noticed(grammar, nouns, cache, tmp_path):
    for stem, other in [("kol", "dal"), ("dal", "kol")]:
        (tmp_path / "more.tsv").write_text(f"{stem}\tNOUN\n")
        loaded = grammar(nouns + "import more.tsv\n")
        assert loaded.lookup(stem) and not loaded.lookup(other)


@pytest.mark.parametrize(
    "damage", [lambda data: data[:50], lambda data: data.replace(b"kitab", b"kitax")]
)
def test_a_damaged_cache_is_made_again(grammar, nouns, cache, damage):
    grammar(nouns)
    (file,) = cache.rglob("*.grammar-cache")
    file.write_bytes(damage(file.read_bytes()))
    assert grammar(nouns).lookup("kitaba")


def test_a_cache_that_cannot_be_written_is_done_without(grammar, nouns, cache):
    cache.write_text("a file where the folder should be")
    assert grammar(nouns).lookup("kitaba")


def test_racing_loads_leave_one_whole_file(nouns, cache, tmp_path):
    (tmp_path / "race.grammar").write_text(nouns)
    with ThreadPoolExecutor(4) as pool:
        loaded = list(pool.map(engine.load_grammar, [tmp_path / "race.grammar"] * 8))
    assert all(each.lookup("kitaba") for each in loaded)
    assert len(list((cache / "grammars").iterdir())) == 1
