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
    """None if the corpus lists no names. Translations that list none take their originals'."""
    settings, language = workspace.settings.metadata, workspace.language
    path = workspace.resolve(settings.pseudonyms)
    if not path.is_file():
        if settings.pseudonyms not in ("", MetadataSettings().pseudonyms):
            raise InputError(path, "the list of pseudonyms that corpus.toml names is not there.")
        originals = workspace.translated()
        return _of_translations(originals, workspace) if originals else None
    from corpusmith.rights.pseudonyms.namelist import read_aliases
    from corpusmith.text.alphabets import code_page

    grammar = name_grammar(language)
    aliases = tuple(read_aliases(path, grammar.pseudonyms, code_page(path, language)))
    only_spoken = settings.pseudonyms_in == "spoken"
    exempt = sorted(texts_with(workspace.store, "keep_names", ["yes"]))
    digest = fingerprint(_REVISION, aliases, grammar, language.alphabet, only_spoken, exempt)
    logger.debug("%d names are listed, and %d texts keep theirs", len(aliases), len(exempt))
    return Pseudonymiser(aliases, grammar, language, only_spoken, frozenset(exempt), digest)


def _of_translations(originals: Workspace, workspace: Workspace) -> Pseudonymiser | None:
    """The corpus's names, for the translations of just those texts in which they are replaced."""
    if (names := pseudonymiser(originals)) is None:
        return None
    voices = read_voices(originals.store, originals.settings.metadata)
    spoken = {voice.text for voice in voices}
    pairings = Pairings(originals.store, workspace.store).current()
    replaced = {
        pairing.text
        for pairing in pairings
        if pairing.original not in names.exempt
        and (pairing.original in spoken or not names.only_spoken)
    }
    exempt = sorted({pairing.text for pairing in pairings} - replaced)
    grammar, language = name_grammar(workspace.language), workspace.language
    digest = fingerprint(_REVISION, names.aliases, grammar, language.alphabet, exempt)
    return Pseudonymiser(names.aliases, grammar, language, False, frozenset(exempt), digest)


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
