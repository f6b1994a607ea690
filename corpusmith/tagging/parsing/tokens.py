"""Gives ``head`` and ``deprel`` to a text's tokens, as an imported treebank has them.

``head`` counts the tokens of the sentence from 1, and is 0 for its one root. The parser reads
syntactic words, so a written token is divided first, and takes the relation of its highest part.
A word fragment is hidden from the parser, and is a ``reparandum`` of the next whole word.
"""

from bisect import bisect
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import accumulate, chain, pairwise

from corpusmith.core.document import MISSING
from corpusmith.core.gc import collector_paused
from corpusmith.core.written_tokens import main_part
from corpusmith.tagging.labellers import Columns
from corpusmith.tagging.model.labeller import ModelLabeller
from corpusmith.tagging.parsing.features import Word
from corpusmith.tagging.parsing.parser import UNSPECIFIED, Parse
from corpusmith.text.trees import depths, highest

_REPAIRED = "reparandum"
_BATCH = 20_000

_Token = Sequence[Word]
"""A token's syntactic words; a fragment has none."""


def dependencies(
    labeller: ModelLabeller,
    columns: Mapping[str, Sequence[str]],
    ends: Sequence[int],
    *,
    divide: bool,
    fragments: Collection[int] = (),
) -> Columns:
    """The two columns, for tokens that have their tags; none if the model has no parser.

    ``ends`` holds the position after each sentence. ``divide`` says that the tokens are written
    words, and not yet syntactic ones.
    """
    if labeller.parser is None:
        return {}
    found: Columns = {"head": [], "deprel": []}
    for bounds in _batches(ends):
        with collector_paused():
            sentences = [_tokens(columns, start, end, fragments) for start, end in bounds]
            if divide:
                _divide(labeller, sentences)
            parses = labeller.parser.parse([list(chain.from_iterable(each)) for each in sentences])
        for tokens, parse in zip(sentences, parses, strict=True):
            heads, relations = _of_tokens(parse, tokens)
            found["head"] += map(str, heads)
            found["deprel"] += relations
    return found


def tagged_and_parsed(
    labeller: ModelLabeller, words: Sequence[str], ends: Sequence[int], *, divide: bool
) -> Columns:
    """All the attributes that the model gives."""
    found = (labeller.label if divide else labeller.label_parts)(words, ends)
    return found | dependencies(labeller, {"word": words, **found}, ends, divide=divide)


def words_of(columns: Mapping[str, Sequence[str]], start: int, end: int) -> list[Word]:
    names, blank = ("word", *Word._fields[1:]), [MISSING] * (end - start)
    return list(map(Word, *(columns[n][start:end] if n in columns else blank for n in names)))


def _batches(ends: Sequence[int]) -> Iterator[list[tuple[int, int]]]:
    batch = []
    for start, end in pairwise([0, *ends]):
        batch.append((start, end))
        if end - batch[0][0] >= _BATCH:
            yield batch
            batch = []
    if batch:
        yield batch


def _tokens(
    columns: Mapping[str, Sequence[str]], start: int, end: int, fragments: Collection[int]
) -> list[_Token]:
    words = enumerate(words_of(columns, start, end), start)
    return [() if position in fragments else (word,) for position, word in words]


def _divide(labeller: ModelLabeller, sentences: list[list[_Token]]) -> None:
    """Put tagged parts in the place of the tokens that have several.

    A token has the tags of just one part, so its sentence is tagged again for the others.
    """
    written = list({word.form: None for each in sentences for token in each for word in token})
    parts = {written[at]: forms for at, forms in labeller.parts(written).items()}
    affected = [each for each in sentences if any(t[0].form in parts for t in each if t)]
    forms = [
        [form for (word,) in filter(None, each) for form in parts.get(word.form, (word.form,))]
        for each in affected
    ]
    joined = list(chain.from_iterable(forms))
    found = labeller.label_parts(joined, list(accumulate(map(len, forms))))
    position = 0
    for sentence in affected:
        for at, token in enumerate(sentence):
            size = len(parts.get(token[0].form, token)) if token else 0
            if size > 1:
                tagged = words_of({"word": joined, **found}, position, position + size)
                sentence[at] = _with_own_tags(tagged, token[0])
            position += size


def _with_own_tags(parts: list[Word], token: Word) -> _Token:
    """The token's analysis may be an editor's or a grammar's, and goes before the tagger's."""
    main = main_part([part.upos for part in parts])
    parts[main] = token._replace(form=parts[main].form)
    return parts


def _of_tokens(parse: Parse, tokens: list[_Token]) -> Parse:
    """The tree of the tokens, given that of their words."""
    sizes = list(map(len, tokens))
    if all(size == 1 for size in sizes):
        return parse
    whole = [at for at, token in enumerate(tokens) if any(w.upos != "PUNCT" for w in token)]
    if not whole and 0 in sizes:
        return _of_fragments(sizes)
    owners = [0, *(number for number, size in enumerate(sizes, 1) for _ in range(size))]
    root, levels, tree = owners[parse.heads.index(0) + 1], depths(parse.heads), Parse([], [])
    for at, (start, end) in enumerate(pairwise(accumulate(sizes, initial=0))):
        if end > start:
            main = highest(range(start, end), levels)
            head, relation = owners[parse.heads[main]], parse.relations[main]
        elif at < whole[-1]:
            head, relation = whole[bisect(whole, at)] + 1, _REPAIRED
        else:
            # Nothing follows that could repair it.
            head, relation = root, UNSPECIFIED
        tree.heads.append(head)
        tree.relations.append(relation)
    return tree


def _of_fragments(sizes: list[int]) -> Parse:
    """In a sentence of nothing but fragments and punctuation, the first fragment is the root."""
    root = sizes.index(0)
    tree = Parse([root + 1] * len(sizes), ["punct" if size else UNSPECIFIED for size in sizes])
    tree.heads[root], tree.relations[root] = 0, "root"
    return tree
