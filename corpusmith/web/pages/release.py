"""Registering, accepting the licence, and downloading a release."""

from typing import Annotated

from fastapi import APIRouter, Form, Response
from fastapi.responses import FileResponse
from pydantic import Field

from corpusmith.core.errors import UsageError
from corpusmith.core.view import Audience
from corpusmith.rights.service import registrations
from corpusmith.rights.service.registrations import Terms
from corpusmith.rights.service.views import view_of
from corpusmith.web.access import Anyone, Caller
from corpusmith.web.errors import Problem, RefusalError
from corpusmith.web.parameters import Name, Parameters
from corpusmith.web.rendering import attachment, page, redirect

REGISTRATIONS_AT_AN_ADDRESS = 50

router = APIRouter(prefix="/release")


class Applicant(Parameters):
    name: Name = ""
    email: Name = ""
    affiliation: Name = ""
    purpose: Annotated[str, Field(max_length=2000)] = ""
    accepted: Name = ""
    """The fingerprint of the terms that the form showed."""


@router.get("")
def release(caller: Anyone, token: Name = "") -> Response:
    return _page(caller, Applicant(), token)


@router.post("")
def register(caller: Anyone, applicant: Annotated[Applicant, Form()]) -> Response:
    workspace = caller.site.workspace
    terms, name, email = Terms.of(workspace), applicant.name.strip(), applicant.email.strip()
    try:
        registrations.check_application(terms, name, email, applicant.accepted)
    except UsageError as error:
        return _page(caller, applicant, "", Problem(400, str(error)))
    caller.host.gate.attempts.spend(("registration", caller.address), REGISTRATIONS_AT_AN_ADDRESS)
    details = name, email, applicant.affiliation, applicant.purpose
    return redirect(caller, "/release", token=registrations.register(workspace, terms, *details))


@router.get("/{format}.zip")
def archive(caller: Anyone, format: str, token: Name = "") -> Response:
    workspace = caller.site.workspace
    if format not in workspace.settings.web.release_formats:
        raise RefusalError(404, "No release is offered in this format.")
    if not _may_download(caller, token):
        raise RefusalError(403, "Register and accept the licence first, on the page Download.")
    headers = attachment(f"{workspace.title}-{format}.zip".replace("/", "-"))
    return FileResponse(caller.site.archives.archive(format), headers=headers)


def _may_download(caller: Caller, token: str) -> bool:
    return bool(caller.editor) or registrations.has_accepted(caller.site.workspace, token)


def _page(
    caller: Caller, applicant: Applicant, token: str, problem: Problem | None = None
) -> Response:
    workspace = caller.site.workspace
    cleared = set(view_of(workspace, Audience.RELEASE).texts())
    return page(
        caller,
        "release",
        problem,
        texts=len(cleared.intersection(caller.site.profile(caller.audience).texts)),
        terms=Terms.of(workspace),
        applicant=applicant,
        token=token,
        may_download=_may_download(caller, token),
        valid_days=registrations.VALID_DAYS,
    )
