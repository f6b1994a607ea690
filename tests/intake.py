"""Puts ready-made texts into a store, with no files to read."""

from corpusmith.core.progress import SILENT
from corpusmith.core.settings.metadata import RightsSettings
from corpusmith.corpora.service.intake import TextIntake
from corpusmith.rights.copies.contents import Contents


def take_in(texts, incoming, origin, given=None, asked=frozenset()):
    intake = TextIntake(Contents(texts.store), RightsSettings(), origin, given or {})
    return intake.run(incoming, asked, SILENT)
