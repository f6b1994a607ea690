import pytest

from corpusmith.core.document import Span
from corpusmith.core.errors import UsageError
from corpusmith.core.view import Audience
from corpusmith.rights.service.views import view_of


def test_words_by_speaker_leave_out_fragments_and_punctuation(talks, metadata):
    counts = [(one.code, one.turns, one.words, one.seconds) for one in metadata.speakers()]
    assert counts == [("S1", 2, 3, 3.5), ("S2", 1, 2, 0.5), ("S3", 1, 2, 0)]


def test_one_label_in_two_files_is_two_people_until_linked(workspace, talks, metadata):
    with pytest.raises(UsageError, match="may be several people"):
        metadata.set({"dialect": "Ulaidh"}, speaker="spk1")
    metadata.set({"dialect": "Ulaidh"}, speaker="S1")
    assert "dialect" not in view_of(workspace, Audience.OWNER).span_fields("u", 2, "spk1")
    metadata.link("M01", ["spk1"])
    assert view_of(workspace, Audience.OWNER).span_fields("u", 2, "spk1")["dialect"] == "Ulaidh"
    assert [(one.code, one.words) for one in metadata.speakers()] == [("M01", 5), ("S2", 2)]


def test_labels_may_be_declared_to_be_codes(talks, metadata, configure):
    configure('[metadata]\nspeaker_codes = "corpus"')
    assert metadata.speakers()[0].texts == (1, 2)


def test_codes_and_edits_survive_adding_a_transcript_again(talks, add, metadata):
    metadata.set({"age": "70"}, speaker="S3")
    turns = [Span(0, 1, {"who": "spk0"}), Span(1, 3, {"who": "spk1"})]
    add("second", "bhuel tá sé", {"u": turns}, {"spk1": {"age": "7"}}, id="two")
    ages = {one.code: one.fields.get("age") for one in metadata.speakers(where={"id": "two"})}
    assert ages == {"S3": "70", "S4": None}


def test_a_design_may_balance_the_speakers_dialects(talks, metadata, configure):
    configure("[metadata]\ndesign.dialect = { Ulaidh = 6 }")
    metadata.set({"dialect": "Ulaidh"}, speaker="S1")
    assert metadata.balance()[0].categories[0].filled == 0.5


def test_a_withdrawn_transcript_is_not_counted(talks, metadata, rights):
    rights.set("withdrawn", texts=[1])
    assert [one.code for one in metadata.speakers()] == ["S3"]
