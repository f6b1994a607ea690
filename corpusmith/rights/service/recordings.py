"""The recording of a text: who may hear it, and which file it is."""

from pathlib import Path

from corpusmith.core.view import Audience
from corpusmith.rights.service.views import view_of
from corpusmith.storage.workspace import Workspace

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


def recording(workspace: Workspace, audience: Audience, text: int) -> Path | None:
    """Only the file that the text's ``audio`` field names, and only inside the audio folder."""
    if not _may_hear(workspace, audience, text):
        return None
    # The field is private, so its value is the owner's; it never leaves this function.
    name = view_of(workspace, Audience.OWNER).fields_of(text).get("audio")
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
