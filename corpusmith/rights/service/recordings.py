"""The recording of a text: who may hear it, and which file it is."""

from functools import cache, partial
from pathlib import Path

from corpusmith.core.document import Span
from corpusmith.core.view import Audience
from corpusmith.rights.service.views import view_of
from corpusmith.storage.workspace import Workspace

_OWN = "audio_file"

MEDIA_TYPES = {
    ".wav": "audio/wav",
    ".mp3": "audio/mpeg",
    ".ogg": "audio/ogg",
    ".opus": "audio/ogg",
    ".flac": "audio/flac",
    ".m4a": "audio/mp4",
    ".mp4": "audio/mp4",
    ".webm": "audio/webm",
}


class Recordings:
    """The files that texts and sentences name, inside the audio folder. Serves one request."""

    def __init__(self, workspace: Workspace, audience: Audience) -> None:
        self._workspace, self._audience = workspace, audience
        self._of_text, self._file = cache(self._names), cache(partial(_file, workspace))

    def of_text(self, text: int) -> Path | None:
        return self._file(self._of_text(text)[0])

    def of_sentence(self, text: int, at: int) -> Path | None:
        """The recording of the token at this place in the text."""
        return self._file(self._own_name(text, at) or self._of_text(text)[0])

    def has_own(self, text: int, at: int) -> bool:
        """Whether the token's sentence is in another recording than its text's."""
        return bool(self._own_name(text, at))

    def _own_name(self, text: int, at: int) -> str:
        spans = self._of_text(text)[1]
        return next((own.attributes[_OWN] for own in spans if own.start <= at < own.end), "")

    def _names(self, text: int) -> tuple[str, list[Span]]:
        if not _may_hear(self._workspace, self._audience, text):
            return "", []
        # The field is private, so its value is the owner's; it never leaves this class.
        name = view_of(self._workspace, Audience.OWNER).fields_of(text).get("audio", "")
        document = self._workspace.texts.document(text) if name else None
        sentences = document.spans.get("s", ()) if document else ()
        return name, [span for span in sentences if _OWN in span.attributes]


def _file(workspace: Workspace, name: str) -> Path | None:
    if not name:
        return None
    folder = workspace.resolve(workspace.settings.web.audio_folder).resolve()
    # Some transcripts name their recording without its suffix.
    for suffix in ("", *MEDIA_TYPES):
        try:
            path = (folder / f"{name}{suffix}").resolve()
            if (
                path.is_relative_to(folder)
                and path.suffix.lower() in MEDIA_TYPES
                and path.is_file()
            ):
                return path
        except (OSError, ValueError):
            return None
    return None


def _may_hear(workspace: Workspace, audience: Audience, text: int) -> bool:
    """A recording cannot be cut to a share or a short context, or made anonymous."""
    is_owner = audience is Audience.OWNER
    if not (is_owner or workspace.settings.web.public_audio):
        return False
    view = view_of(workspace, audience)
    if text not in view.texts():
        return False
    rights = view.rights_of(text)
    is_free = rights.share == 1 and not (rights.concordance_only or rights.anonymous)
    return is_owner or is_free
