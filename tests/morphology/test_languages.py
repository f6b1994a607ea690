import pytest

from corpusmith import Analyser
from corpusmith.core.language import SHIPPED
from corpusmith.morphology.evaluation import evaluate, read_sample
from corpusmith.morphology.grammar.self_test import failed_examples, unused_marks, unused_states
from corpusmith.morphology.grammar.stem_import import import_stems
from corpusmith.morphology.grammar.stems import Stem
from corpusmith.morphology.load import open_grammar


@pytest.mark.parametrize(
    "code", sorted(path.parent.name for path in SHIPPED.glob("*/morphology.grammar"))
)
def test_each_shipped_grammar_passes_its_own_examples(code):
    grammar = open_grammar(code)
    assert grammar.description.examples
    assert [
        *failed_examples(grammar),
        *unused_states(grammar.description),
        *unused_marks(grammar),
    ] == []


def test_ikota_gives_the_papers_table_and_nothing_else():
    table = {
        "m-à-ʤ-á": "Tense=Pres",
        "m-à-ʤ-á-ná": "Proximal=Day|Tense=Past",
        "m-à-ʤ-á-sá": "Proximal=Far|Tense=Past",
        "m-é-ʤ-á": "Proximal=Near|Tense=Past",
        "m-é-ʤ-àk-à": "Proximal=Near|Tense=Fut",
        "m-é-ʤ-àk-à-ná": "Proximal=Day|Tense=Fut",
        "m-é-ʤ-àk-à-sá": "Proximal=Far|Tense=Fut",
        "m-ábí-ʤ-àk-à": "Proximal=Imminent|Tense=Fut",
    }
    forms = Analyser("koq").paradigm("ʤ", feats="Person=1")
    assert sorted((form, reading.feats) for form, reading in forms) == sorted(
        (form.replace("-", ""), f"Number=Sing|Person=1|{feats}|VerbForm=Fin|Voice=Act")
        for form, feats in table.items()
    )


@pytest.mark.parametrize(
    ("code", "stem", "good", "bad"),
    [
        ("tg", "китоб NOUN", "китобҳоямонро китоби китобе", "китобҳоамон китобям"),
        ("tg", "хондан VERB", "мехонам нахондаанд хонда", "менахонам мехонан"),
        ("uz", "yurak NOUN", "yuragim yurakka yuraklarimizdan", "yurakim yurakga"),
        ("uz", "ishla VERB", "ishlaydi ishlovchi ishlamagan", "ishlaadi ishlauvchi"),
        ("ha", "gida NOUN", "gidan gidansu gidana", "gidasu"),
        ("ha", "doki NOUN", "dokin dòːkìnsà", "dokir"),
        ("bxr", "гэр NOUN", "гэртэ гэртээ гэрһээ гэрэй", "гэрта гэрдэ"),
        ("bxr", "морин NOUN", "мориндо морёор мориһоо", "мориндэ"),
        ("bxr", "нүхэр NOUN", "нүхэрөө нүхэрэйнгөө", "нүхэраа"),
    ],
)
def test_an_imported_stem_inflects_as_in_the_language(code, stem, good, bad):
    grammar = open_grammar(code).edited([Stem(*stem.split())])
    words = [*good.split(), *bad.split()]
    assert [word for word in words if grammar.lookup(word)] == good.split()


def test_hausa_covers_its_treebank_with_the_stems_of_the_training_part(shared, tmp_path):
    folder, stems = shared / "data/treebanks/ha_northernautogramm", tmp_path / "stems.tsv"
    import_stems(open_grammar("ha"), [folder / "train.conllu.gz"], stems, True, None)
    assert evaluate(Analyser("ha", stems), read_sample(folder / "dev.conllu.gz")).coverage >= 0.771
