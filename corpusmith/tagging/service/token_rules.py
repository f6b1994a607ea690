"""What a corpus's own text suggests for its tokens.toml."""

from collections.abc import Iterator

from corpusmith.core.document import Document
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace
from corpusmith.text.tokens.proposals import DividedParagraph, propose_rules
from corpusmith.text.tokens.rules import RULES_FILE

_SAMPLE_TEXTS = 100
_SAMPLE_TOKENS = 40_000


def token_rules_note(workspace: Workspace) -> str:
    """The proposed rules with examples; nothing once the corpus has a file of rules."""
    path = workspace.folder / "language" / RULES_FILE
    proposals = [] if path.exists() else propose_rules(list(_sample(workspace)))
    if shipped := workspace.language.data_file(RULES_FILE):
        # Those who wrote the rules have decided what a clitic is.
        proposals = [proposal for proposal in proposals if proposal.key != "proclitics"]
    if not proposals:
        return ""
    lines = [f"{each.reason}: {'; '.join(each.examples)}" for each in proposals]
    lines.append(
        f"If so, put this in {path}{f', a copy of {shipped},' if shipped else ''} and build again:"
    )
    return "\n".join([*lines, *(f"  {each.line}" for each in proposals)])


def _sample(workspace: Workspace) -> Iterator[DividedParagraph]:
    """The first paragraphs of texts from all over the corpus, but for those that came as tokens."""
    texts = [text for text, _, _ in workspace.texts.kept()]
    texts = texts[:: max(len(texts) // _SAMPLE_TEXTS, 1)]
    for text in texts:
        source = workspace.texts.document(text, Stage.CLEAN)
        if source and not source.columns and (document := workspace.texts.document(text)):
            yield from _paragraphs(document, _SAMPLE_TOKENS // len(texts))


def _paragraphs(document: Document, tokens: int) -> Iterator[DividedParagraph]:
    glued, ends = set(document.glued), {end for _, end in document.sentences()}
    for start, end in document.blocks():
        if start >= tokens:
            return
        places = range(min(end - start, _SAMPLE_TOKENS))
        yield DividedParagraph(
            document.words[start : start + len(places)],
            frozenset(at for at in places if start + at in glued),
            frozenset(at for at in places if start + at in ends),
        )
