"""Receives a file as the body of a PUT, and writes it to disk as it arrives."""

from typing import Annotated

from anyio import to_thread
from fastapi import Query, Request
from starlette.requests import ClientDisconnect

from corpusmith.jobs.uploads import Uploads
from corpusmith.web.errors import RefusalError

FileName = Annotated[str, Query(min_length=1, max_length=2000)]


async def receive_file(request: Request, uploads: Uploads, name: str) -> dict[str, str]:
    """The answer names the ``source``: the file itself, or the folder at the top of its name."""
    size = int(request.headers.get("content-length", 0))
    try:
        with uploads.receiving(name, size) as file:
            async for chunk in request.stream():
                await to_thread.run_sync(file.write, chunk)
    except ClientDisconnect:
        raise RefusalError(400, "The upload broke off.") from None
    return {"source": uploads.path(name).relative_to(uploads.folder).parts[0]}
