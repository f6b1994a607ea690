"""The form for files, addresses and text, which a new corpus and an old one share."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request, Response
from pydantic import Field
from starlette.datastructures import FormData

from corpusmith.core.language import Language
from corpusmith.jobs.steps import Choices
from corpusmith.jobs.uploads import Uploads
from corpusmith.library.sources import Sources, seeds_in, was_added
from corpusmith.storage.workspace import Workspace
from corpusmith.web.access import Caller
from corpusmith.web.parameters import LARGEST, Parameters
from corpusmith.web.rendering import page

USUAL_PAGES = 100
PREVIEWED_URLS = 3


class SourcesForm(Parameters):
    urls: str = ""
    max_pages: Annotated[int, Field(ge=1, le=LARGEST)] = USUAL_PAGES
    text: str = ""

    def sources(self, choices: dict[str, Choices]) -> Sources:
        return Sources(choices, self.text, self.urls, self.max_pages)


async def _choices(request: Request) -> dict[str, Choices]:
    """A control that says how a source is read is named ``OPTION:SOURCE``."""
    form = await request.form()
    names = {key.partition(":")[2] for key in form if ":" in key}
    return {name: _choices_of(form, name) for name in names}


def _choices_of(form: FormData, name: str) -> Choices:
    def values(option: str) -> tuple[str, ...]:
        return tuple(str(value) for value in form.getlist(f"{option}:{name}") if value)

    # Ticking every sheet that the preview has found leaves out none that it has not.
    sheets = () if values("sheet") == values("offered-sheet") else values("sheet")
    tiers = {tier: role for tier, _, role in (pair.rpartition("=") for pair in values("tier"))}
    return Choices(next(iter(values("column")), None), sheets, tiers)


Chosen = Annotated[dict[str, Choices], Depends(_choices)]


@dataclass(frozen=True)
class Previews:
    """Renders the previews of one form. A new corpus has no ``workspace`` yet."""

    editor: Caller
    uploads: Uploads
    language: Language
    workspace: Workspace | None = None

    def of(self, source: str, urls: str, choices: dict[str, Choices]) -> Response:
        """Of an upload if one is named, and else of the first addresses."""
        return self._of_upload(source, choices) if source else self._of_urls(urls)

    def _of_upload(self, source: str, choices: dict[str, Choices]) -> Response:
        chosen, path = choices.get(source, Choices()), self.uploads.existing(source)
        return page(
            self.editor,
            "library/preview",
            upload=self.uploads.source(source),
            chosen=chosen,
            replaces=bool(self.workspace and was_added(self.workspace, source)),
            previews={"": self.editor.host.gate.previewer.of_upload(path, self.language, chosen)},
            text_language=self.language,
        )

    def _of_urls(self, urls: str) -> Response:
        gate, code = self.editor.host.gate, self.language.code
        previews = {
            url: gate.previewer.of_url(url, self.workspace, code, gate.is_public)
            for url in seeds_in(urls, gate.is_public)[:PREVIEWED_URLS]
        }
        return page(
            self.editor,
            "library/preview",
            upload=None,
            previews=previews,
            text_language=self.language,
        )
