"""Any run of whole words, copied from a source or a concordance line, finds itself.

The texts are a seeded sample of every file of running text in the shared data.
"""

import json
import random
import unicodedata
from itertools import chain, islice, pairwise

import pytest

from corpusmith.cleaning.cleaner import Cleaner
from corpusmith.cleaning.langid.config import LanguageFilterConfig
from corpusmith.cleaning.langid.filter import load_filter
from corpusmith.core.document import Document, Paragraph
from corpusmith.core.language import Language, canonical_code
from corpusmith.core.settings.cleaning import CleaningSettings
from corpusmith.text.conllu import parse_conllu
from corpusmith.text.decoding import read_lines
from corpusmith.text.tokens.columns import tokenise_document
from corpusmith.text.tokens.tokeniser import Tokeniser

TEXTS_A_FILE = 2
RUNS_A_TEXT = 2
PARALLEL = ("sentence-*/*.gz", "word-*/*.tsv*", "english-*/[dt]*.tsv.gz", "formats/moses/*")


@pytest.fixture(scope="module")
def sources(shared):
    """The language, the text and any given tokens of each sampled line."""
    data, chance, found = shared / "data", random.Random(1), []
    for path in sorted(data.glob("languages/*/*.*")):
        if path.suffix != ".json":
            lines = list(islice(read_lines(path), 50 * TEXTS_A_FILE))
            if ".jsonl" in path.name:
                lines = [text for line in lines for text in json.loads(line)["text"].split("\n")]
            lines = chance.choices([line for line in lines if line.strip()], k=TEXTS_A_FILE)
            found += [(path.name.split(".")[0], line, None) for line in lines]
    for path in sorted(chain.from_iterable(data.glob(f"parallel/{each}") for each in PARALLEL)):
        lines = list(islice(read_lines(path), 50 * TEXTS_A_FILE))
        for line in chance.choices([line for line in lines if line.strip()], k=TEXTS_A_FILE):
            found += [("und", cell, None) for cell in line.split("\t") if cell.strip()]
    for path in sorted(data.glob("*/*/*.conllu.gz")):
        sentences = list(islice(parse_conllu(read_lines(path), path.name), 20 * TEXTS_A_FILE))
        for sentence in chance.choices(sentences, k=TEXTS_A_FILE):
            tokens = list(sentence.written_tokens())
            glued = [at for at, token in enumerate(tokens[:-1]) if not token.space_after]
            given = Document(columns={"word": [token.row.form for token in tokens]}, glued=glued)
            code = "en" if path.name.startswith("en_") else path.parent.name.split("_")[0]
            found.append((code, given.text, given))
    return found


def by_rules(sources):
    settings, tokenisers = CleaningSettings(filter_language=False, min_words=0), {}
    anything = Language("und")
    cleaner = Cleaner(anything, settings, load_filter(LanguageFilterConfig.of(anything, settings)))
    for code, text, _ in sources:
        if code not in tokenisers:
            tokenisers[code] = Tokeniser(Language(canonical_code(code)))
        cleaned = cleaner(Document(paragraphs=[Paragraph(text)])).document
        yield text, tokenise_document(cleaned, tokenisers[code])


def as_imported(sources):
    """A treebank's own tokens, with decomposed accents and curly apostrophes."""
    for _, text, given in sources:
        if given:
            words = [unicodedata.normalize("NFD", word).replace("'", "’") for word in given.words]
            yield text, Document(columns={"word": words}, glued=given.glued)


def at_random(sources):
    """No word is divided in the same way twice, and a token may hold spaces."""
    chance = random.Random(2)
    for _, source, _ in sources[::2]:
        text = " ".join(unicodedata.normalize("NFC", source).split())
        places = (at for at in range(1, len(text)) if not unicodedata.combining(text[at]))
        cuts = [at for at in places if text[at] != " " and chance.random() < 0.3]
        pieces = [text[start:end] for start, end in pairwise([0, *cuts, len(text)])]
        glued = [at for at, piece in enumerate(pieces[:-1]) if piece[-1] != " "]
        yield source, Document(columns={"word": [each.strip() for each in pieces]}, glued=glued)


def some_run(count, chance):
    start = chance.randrange(count)
    return start, min(start + chance.choice([1, 1, 2, 3, 5]), count)


@pytest.mark.parametrize("divide", [by_rules, as_imported, at_random])
def test_a_copied_run_of_words_finds_itself(sources, shelf, divide):
    texts, chance = list(divide(sources)), random.Random(3)
    for number, (_, document) in enumerate(texts):
        fields = {"id": str(number)}
        shelf.put_document(str(number), Document(fields, [], document.columns, document.glued))
    selection, offset, missed = shelf.build().select(), 0, []
    for source, document in texts:
        words, size = source.split(), len(document.words)
        for _ in range(RUNS_A_TEXT):
            wanted = {" ".join(words[slice(*some_run(len(words), chance))]): (0, size)}
            if divide is not at_random:
                start, end = some_run(size, chance)
                glued = [at - start for at in document.glued if start <= at < end - 1]
                shown = Document(columns={"word": document.words[start:end]}, glued=glued).text
                wanted[shown] = (start, end)
            for query, (start, end) in wanted.items():
                firsts, lasts = selection.query(query).positions()
                if not ((firsts < offset + end) & (lasts >= offset + start)).any():
                    missed.append(query)
        offset += size
    assert missed == []
