import pytest
from lxml import etree

from corpusmith.text.xml import event_parser, parse_xml, recover_elements


@pytest.fixture
def with_outside_entity(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("outside")
    return f'<!DOCTYPE a [<!ENTITY e SYSTEM "{other.as_uri()}">]><a>inside &e;</a>'.encode()


def test_an_entity_in_another_file_is_not_read(with_outside_entity):
    assert parse_xml(with_outside_entity).text == "inside "
    assert [a.text for a in recover_elements(with_outside_entity, ["a"])] == ["inside "]


def test_events_have_the_documents_own_entities_resolved():
    parser = event_parser(etree.TreeBuilder(), None)
    parser.feed('<!DOCTYPE a [<!ENTITY e "é">]><a>caf&e;</a>'.encode())
    assert parser.close().text == "café"


def test_broken_xml_is_read_only_on_request():
    with pytest.raises(etree.XMLSyntaxError):
        parse_xml(b"<a><b>text</a>")
    assert parse_xml(b"<a><b>text</a>", recover=True).findtext("b") == "text"


def test_text_without_an_element_cannot_be_recovered():
    with pytest.raises(etree.XMLSyntaxError):
        parse_xml(b"only words", recover=True)
