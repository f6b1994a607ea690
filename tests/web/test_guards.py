"""Every route, of a corpus and of a library, as a visitor and as another site's page asks for it.

A new route must refuse visitors, or be entered here as open to them.
"""

import re
import shutil

import pytest
from fastapi.routing import iter_route_contexts

from corpusmith.library.folder import Library
from corpusmith.storage.workspace import Workspace

EVERYWHERE = "GET / GET /interface GET /sign-in POST /sign-in POST /sign-out GET /fcs POST /fcs"
OF_A_CORPUS = """
    GET /analyser GET /api GET /audio/1 GET /collocations GET /corpora GET /distribution
    GET /frequencies GET /hit GET /hits GET /keywords GET /ngrams GET /overview GET /overview/chart
    GET /release POST /release GET /release/1.zip GET /saved GET /sketch GET /thesaurus
    GET /timeline GET /translations GET /trends
"""
OTHER_SITE = [{"Origin": "https://other.example"}, {"Sec-Fetch-Site": "cross-site"}]


def routes_of(client):
    """Every method and path, with 1 for each of the path's parameters."""
    return {
        (method, re.sub(r"\{\w+\}", "1", route.path))
        for route in iter_route_contexts(client.app.routes)
        for method in (route.methods or set()) - {"HEAD"}
    }


def listed(routes):
    return set(re.findall(r"([A-Z]+) (\S+)", routes))


@pytest.fixture(params=["alone", "library", "corpus of a library"])
def place(request, original, tmp_path, client_of):
    """What is served, the start of its addresses, its routes, and those that are open."""
    workspace = Workspace(shutil.copytree(original, tmp_path / "library/corpus"))
    workspace.change_setting(("web", "published"), True)
    library = Library(tmp_path / "library")
    if request.param == "library":
        return library, "", routes_of(client_of(library)), listed(EVERYWHERE)
    routes = routes_of(client_of(workspace))
    api = {(method, path) for method, path in routes if method == "GET" and path[:5] == "/api/"}
    served = (workspace, "") if request.param == "alone" else (library, "/c/corpus")
    return *served, routes, listed(EVERYWHERE) | listed(OF_A_CORPUS) | api


def test_a_visitor_is_refused_wherever_a_route_is_not_meant_for_them(place, client_of):
    served, start, routes, opened = place
    assert opened < routes
    with client_of(served, public=True) as visitor:
        token = visitor.token()
        for method, path in sorted(routes - opened):
            body = {"json": {}} if method == "PATCH" else {"data": {"csrf": token}}
            answer = visitor.request(method, start + path, headers={"X-CSRF-Token": token}, **body)
            assert (answer.status_code, "Sign in first" in answer.text) == (403, True), path


def test_another_sites_page_changes_nothing_on_a_local_server(place, client_of):
    served, start, routes, _ = place
    with client_of(served) as owner:
        token = owner.token()
        for method, path in sorted(routes):
            answer = owner.request(method, start + path, headers={"Host": "other.example"})
            assert (answer.status_code, "only at localhost" in answer.text) == (403, True), path
            if method == "GET":
                continue
            for headers in OTHER_SITE:
                headers = headers | {"X-CSRF-Token": token}
                answer = owner.request(method, start + path, headers=headers, data={"csrf": token})
                assert (answer.status_code, "another site" in answer.text) == (403, True), path
            # An old browser names no origin, but no page of it can send a PATCH elsewhere.
            # Federated search takes a POST from other servers, and only reads.
            if method != "PATCH" and path != "/fcs":
                answer = owner.request(method, start + path, data={"csrf": "güess"})
                assert (answer.status_code, "out of date" in answer.text) == (403, True), path
