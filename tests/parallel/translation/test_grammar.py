"""The grammar. Sentences that are not from Gasser (2012) are model-written."""

import itertools
import random

import pytest

from corpusmith import Translator
from corpusmith.parallel.translation.grammar import solver


def test_the_papers_sentence_has_four_translations_by_gender(readings):
    assert readings("the doctor cured the patient") == [
        "ሐኪሙ በሽተኛውን አዳነው",
        "ሐኪሙ በሽተኛዋን አዳናት",
        "ሐኪሟ በሽተኛውን አዳነችው",
        "ሐኪሟ በሽተኛዋን አዳነቻት",
    ]


def test_the_papers_topic_pronoun_is_optional(readings):
    assert readings("she is tired") == ["ደከማት", "እሷ ደከማት"]


@pytest.mark.parametrize(
    ("amharic", "english"),
    [
        ("ሐኪሙ በሽተኛውን አዳነው", "The doctor cured the patient"),
        ("አዳናት", "He cured her"),
        ("አስቴርን አዳናት", "He cured Esther"),
        ("ደከማት", "She is tired"),
        ("አስቴር ደከማት", "Esther is tired"),
        # The rest are not the paper's.
        ("ልጆቹ ወተቱን አልጠጡትም።", "The children did not drink the milk."),
        ("እናቴ መጽሐፉን ለአስቴር ሰጠቻት።", "My mother gave the book to Esther."),
        ("ነርሱ በሽተኛውን ጥያቄ ጠየቀው።", "The nurse asked the patient a question."),
        ("ጥያቄ ጠየቀችኝ።", "She asked me a question."),
        ("ላም ሸጠኝ።", "He sold a cow to me."),
        ("ተማሪዎች ነን።", "We are students."),
        ("አልራበኝም።", "I am not hungry."),
        ("ይወዷታል።", "They love her."),
        ("ገበሬው እንቁላል በላ።", "The farmer ate an egg."),
        ("የሐኪሙን ቤት አየሁት።", "I saw the doctor's house."),
        ("የገበሬዎቹ ውሻ ሮጠ።", "The farmers' dog ran."),
        ("ትልቁን በር ከፈተችው።", "She opened the big door."),
        ("አልማዝ ትናንት ከጓደኞቿ ጋር መጣች።", "Almaz came with her friends yesterday."),
        ("ወደ ትምህርት ቤቱ ሄዱ?", "Did they go to the school?"),
        ("ሥጋ አይበላም።", "He does not eat meat."),
        ("ትረዳኛለች።", "She helps me."),
        ("መጽሐፍ ታነባለች።", "She reads a book."),
        ("ቤቱ አዲስ ይሆናል።", "The house will be new."),
    ],
)
def test_the_best_reading_is_right_in_both_directions(readings, amharic, english):
    assert readings(amharic)[0] == english
    assert readings(english)[0] == amharic


@pytest.mark.parametrize(
    ("variant", "plain"),
    [
        ("ሀኪሙ፡በሽተኛውን፡አዳነው፡፡", "ሐኪሙ በሽተኛውን አዳነው።"),
        ("አስቴርን አበበ አያት", "አበበ አስቴርን አያት"),
        ("አበበ አስቴርን አየ", "አበበ አስቴርን አያት"),
        ("Yesterday, my sick mother came.", "My sick mother came yesterday."),
        ("She always drinks tea", "She drinks tea always"),
        ("THE DOCTOR DIDN’T SEE ESTHER", "the doctor did not see Esther"),
    ],
)
def test_other_spellings_and_orders_are_understood(readings, variant, plain):
    assert readings(variant) == readings(plain) != []


@pytest.mark.parametrize(
    "sentence",
    [
        "the doctor cure the patient",
        "her cured he",
        "the doctor the patient cured",
        "doctor cured the patient",
        "a doctors came",
        "she slept the patient",
        "አስቴር መጣ",
        "አስቴርን አዳነው",
        "አስቴር ደከመው",
        "አዳናት አስቴርን",
        "ሐኪሙ ሰበረ",
    ],
)
def test_a_breach_of_agreement_case_valency_or_order_has_no_reading(readings, sentence):
    assert readings(sentence) == []


def test_an_object_is_dropped_only_where_a_suffix_shows_it(readings):
    assert all("እኔን" in reading for reading in readings("she showed me to them"))
    assert all(reading.endswith("ይወዷታል") for reading in readings("they love her"))


def test_new_sentences_come_back_from_their_translation(readings):
    subjects = ["We", "They", "Almaz", "The poor merchant", "Her brothers", "A soldier"]
    verbs = ["bought", "did not find", "will wash", "will not sell", "took", "brought"]
    objects = ["me", "a horse", "the red cars", "our table", "Kebede's cow", "bread"]
    endings = [".", " today.", " from the market.", " in a small city."]
    sentences = list(itertools.product(subjects, verbs, objects, endings))
    for subject, verb, thing, ending in random.Random(1).sample(sentences, 12):
        sentence = f"{subject} {verb} {thing}{ending}"
        assert sentence in readings(readings(sentence)[0])


def test_the_graphs_share_their_nodes():
    (draft,) = Translator("am", "en").translate("ደከማት")
    graphs = [
        {(node.number, node.word, node.head, node.label) for node in graph.nodes}
        for graph in draft.readings[0].graphs
    ]
    assert graphs == [
        {(1, "ደከማት", 0, "root"), (2, "@TOP", 1, "top")},
        {(1, "ደከማት", 0, "root")},
        {(1, "TIRED", 0, "root"), (2, "PRONOUN", 1, "arg1")},
        {(3, "is", 0, "root"), (2, "she", 3, "sbj"), (1, "tired", 3, "pred")},
        {(3, "is", 0, "root"), (2, "she", 3, "subject"), (1, "tired", 3, "pred")},
    ]


def test_sentences_past_the_limits_are_refused(monkeypatch):
    translator = Translator("en", "am")
    assert "at most 25 words" in translator.translate("she came" + " today" * 24)[0].reason
    monkeypatch.setattr(solver, "MOST_STEPS", 10)
    assert "too ambiguous" in translator.translate("she came today")[0].reason


def test_the_solver_finds_what_trying_everything_finds():
    problem = solver.Problem(solver.Budget())
    queens = [problem.variable(range(6), decision=True) for _ in range(6)]

    def unattacked(row):
        def constraint(domains):
            if (column := domains.only(row)) is not None:
                for other in set(queens) - {row}:
                    domains.remove(other, [column + step * (other - row) for step in (-1, 0, 1)])

        return constraint

    for row in queens:
        problem.post(unattacked(row), [row])
    assert sorted(tuple(map(each.only, queens)) for each in problem.solutions()) == [
        board
        for board in itertools.permutations(range(6))
        if all(abs(board[a] - board[b]) != b - a for a, b in itertools.combinations(range(6), 2))
    ]
