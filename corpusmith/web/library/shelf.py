"""The library's front page, and publishing a corpus there."""

from fastapi import APIRouter, Response

from corpusmith.web.access import Anyone
from corpusmith.web.rendering import page

router = APIRouter()


@router.get("/")
def front(caller: Anyone) -> Response:
    return page(caller, "library/front", sites=caller.corpora())
