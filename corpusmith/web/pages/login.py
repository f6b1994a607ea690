"""Signing in to a public server, and out."""

import unicodedata
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from corpusmith.rights.service import accounts
from corpusmith.web.access import Anyone
from corpusmith.web.errors import Problem
from corpusmith.web.rendering import page, redirect

ATTEMPTS_AT_AN_ADDRESS = 5
ATTEMPTS_ON_AN_ACCOUNT = 20
"""More than one address has, so that one stranger cannot lock an editor out."""

router = APIRouter()


@router.get("/sign-in")
def form(caller: Anyone) -> Response:
    return (
        redirect(caller, caller.host.editors_page)
        if caller.editor
        else page(caller, "sign_in", name="")
    )


@router.post("/sign-in")
def sign_in(
    caller: Anyone,
    request: Request,
    name: Annotated[str, Form(max_length=accounts.LONGEST_NAME)] = "",
    password: Annotated[str, Form(max_length=accounts.LONGEST_PASSWORD)] = "",
) -> Response:
    gate, name = caller.host.gate, unicodedata.normalize("NFC", name.strip())
    limits = {
        ("address", caller.address): ATTEMPTS_AT_AN_ADDRESS,
        ("account", name): ATTEMPTS_ON_AN_ACCOUNT,
    }
    # Spent before the password is checked, or many guesses at once would all get through.
    for key, most in limits.items():
        gate.attempts.spend(key, most)
    if not (token := accounts.sign_in(gate.accounts, name, password)):
        problem = Problem(403, "The name or the password is wrong.")
        return page(caller, "sign_in", problem, name=name)
    for key, most in limits.items():
        gate.attempts.refund(key, most)
    response = redirect(caller, caller.host.editors_page)
    response.set_cookie(
        gate.cookie,
        token,
        max_age=accounts.SIGN_IN_SECONDS,
        path=gate.url.path or "/",
        secure="https" in (gate.url.scheme, request.scope["scheme"]),
        httponly=True,
        samesite="lax",
    )
    return response


@router.post("/sign-out")
def sign_out(caller: Anyone) -> Response:
    gate = caller.host.gate
    accounts.sign_out(gate.accounts, caller.sign_in)
    # The corpus may be one that visitors do not see.
    response = RedirectResponse(f"{gate.url.path}/", 303)
    response.delete_cookie(gate.cookie, path=gate.url.path or "/")
    return response
