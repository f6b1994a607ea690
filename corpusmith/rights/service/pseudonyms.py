"""A corpus's list of pseudonyms, which the build and ``redaction`` apply."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from typing import TYPE_CHECKING

from corpusmith.core.errors import InputError
from corpusmith.core.fingerprint import fingerprint
from corpusmith.core.settings.metadata import MetadataSettings
from corpusmith.metadata.store import texts_with
from corpusmith.metadata.transcript_speakers import read_voices
from corpusmith.rights.pseudonyms.inflection import name_grammar
from corpusmith.rights.pseudonyms.pseudonymiser import Pseudonymiser
from corpusmith.storage.pairings import Pairings
from corpusmith.storage.workspace import Workspace

logger = logging.getLogger(__name__)

if TYPE_CHECKING:
    from corpusmith.rights.pseudonyms.name_matcher import Alias

_REVISION = 2


def pseudonymiser(workspace: Workspace) -> Pseudonymiser | None:
    """None if the corpus lists no names. Translations add their own to those of the originals."""
    own, originals = _own_list(workspace), workspace.translated()
    return _of_translations(originals, workspace, own) if originals else own


def _own_list(workspace: Workspace) -> Pseudonymiser | None:
    settings, language = workspace.settings.metadata, workspace.language
    path = workspace.resolve(settings.pseudonyms)
    if not path.is_file():
        if settings.pseudonyms not in ("", MetadataSettings().pseudonyms):
            raise InputError(path, "the list of pseudonyms that corpus.toml names is not there.")
        return None
    from corpusmith.rights.pseudonyms.namelist import read_aliases
    from corpusmith.text.alphabets import code_page

    grammar = name_grammar(language)
    aliases = tuple(read_aliases(path, grammar.pseudonyms, code_page(path, language)))
    only_spoken = settings.pseudonyms_in == "spoken"
    exempt = sorted(texts_with(workspace.store, "keep_names", ["yes"]))
    digest = fingerprint(_REVISION, aliases, grammar, language.alphabet, only_spoken, exempt)
    logger.debug("%d names are listed, and %d texts keep theirs", len(aliases), len(exempt))
    return Pseudonymiser(aliases, grammar, language, only_spoken, frozenset(exempt), digest)


def _of_translations(
    originals: Workspace, workspace: Workspace, own: Pseudonymiser | None
) -> Pseudonymiser | None:
    """Both lists, wherever either applies. The translation of a spoken text counts as spoken."""
    inherited = _own_list(originals)
    if not (lists := [each for each in (inherited, own) if each]):
        return None
    pairs = Pairings(originals.store, workspace.store).ever()
    spoken_originals = _spoken(originals)
    spoken = _spoken(workspace) | {text for original, text in pairs if original in spoken_originals}
    replaced = {
        text
        for original, text in pairs
        if _applies(inherited, original, spoken_originals) or _applies(own, text, spoken)
    }
    exempt = sorted({text for _, text in pairs} - replaced)
    aliases = tuple({alias.name: alias for each in lists for alias in each.aliases}.values())
    grammar, language = name_grammar(workspace.language), workspace.language
    digest = fingerprint(_REVISION, aliases, grammar, language.alphabet, exempt)
    return Pseudonymiser(aliases, grammar, language, False, frozenset(exempt), digest)


def _spoken(workspace: Workspace) -> set[int]:
    return {voice.text for voice in read_voices(workspace.store, workspace.settings.metadata)}


def _applies(names: Pseudonymiser | None, text: int, spoken: set[int]) -> bool:
    if names is None or text in names.exempt:
        return False
    return text in spoken or not names.only_spoken


def list_names(workspace: Workspace, names: Mapping[str, str]) -> list[Alias]:
    """Add names to the list, and return all of it. An empty pseudonym is chosen here."""
    from corpusmith.rights.pseudonyms.namelist import extend_list, read_aliases
    from corpusmith.text.alphabets import code_page

    path = workspace.resolve(workspace.settings.metadata.pseudonyms)
    pool = name_grammar(workspace.language).pseudonyms
    encoding = code_page(path, workspace.language)
    return extend_list(path, names, pool, encoding) if names else read_aliases(path, pool, encoding)


def speakers_names(workspace: Workspace) -> list[str]:
    """Each part of every speaker's real name."""
    from corpusmith.rights.pseudonyms.name_matcher import name_parts

    voices = read_voices(workspace.store, workspace.settings.metadata)
    names = (voice.fields.get("name", "") for voice in voices)
    return list(dict.fromkeys(part for name in names for part in name_parts(name) if len(part) > 1))
