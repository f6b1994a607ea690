from corpusmith.core.columns import CodedColumn, JoinedColumn
from corpusmith.core.document import Document, Paragraph, Span
from corpusmith.core.language import Language
from corpusmith.core.serialisation import is_intact, pack_by_token, unpack, unpack_joined
from corpusmith.text.tokens.columns import tokenise_document, tokenise_documents
from corpusmith.text.tokens.tokeniser import Tokeniser


def test_a_document_packed_by_token_comes_back_whatever_form_its_columns_had():
    columns = {"word": ["ev", "de", "ev"], "upos": ["NOUN", "", "NOUN"], "lemma": ["ev", "_", ""]}
    document = Document(columns=columns, glued=[0], spans={"s": [Span(0, 3, {"n": "1"})]})
    (packed,) = pack_by_token([document])
    assert unpack(packed.data) == document and is_intact(packed.data, packed.digest)
    joined = unpack_joined(packed.data)[1]
    assert list(joined.items()) == [(name, "\n".join(own)) for name, own in columns.items()]
    for form in (CodedColumn.of, lambda own: JoinedColumn("\n".join(own))):
        formed = {name: form(own) for name, own in columns.items()}
        assert pack_by_token([Document({}, [], formed, [0], document.spans)]) == [packed]


def test_texts_that_share_values_are_packed_together_as_they_are_alone():
    words, tags = CodedColumn.of(["ev", "göl", "ev", "su", "göl"]), CodedColumn.of("NNNXN")
    lemmas = CodedColumn(["Ev", "Göl", "Su"], words.ids)

    def text(start, end, **more):
        coded = {"word": words, "upos": tags, "lemma": lemmas}
        return Document(columns={name: own.part(start, end) for name, own in coded.items()} | more)

    batch = [text(0, 2), text(2, 3, orig=["eu"]), text(3, 3), Document(), text(3, 5)]
    plain = [Document(columns={n: list(c) for n, c in each.columns.items()}) for each in batch]
    assert pack_by_token(batch) == [pack_by_token([each])[0] for each in plain]
    assert unpack(pack_by_token(batch)[4].data).columns["lemma"] == ["Su", "Göl"]


def test_a_batch_is_tokenised_as_its_texts_are_and_shares_its_words():
    texts = [["Ev güzel. Ev eski.", "Dr. Ak geldi"], [], ["güzel, Ev"]]
    documents = [Document(paragraphs=list(map(Paragraph, own))) for own in texts]
    tokeniser = Tokeniser(Language("tr"))
    batch = tokenise_documents(documents, tokeniser)
    assert batch == [tokenise_document(document, tokeniser) for document in documents]
    assert batch[2].words.values is batch[0].words.values
    first, last = batch[0].words.ids, batch[2].words.ids
    assert (last[0], last[2]) == (first[1], first[0])
