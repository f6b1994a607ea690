"""Adding texts to a corpus: uploads, with a preview of each, pasted text, and sites to crawl."""

from fastapi import APIRouter, Request

from corpusmith.web.access import Editor
from corpusmith.web.uploading import FileName, receive_file

router = APIRouter()


@router.put("/uploads")
async def upload(editor: Editor, request: Request, name: FileName) -> dict[str, str]:
    editor.site.workspace.store.check_writable()
    return await receive_file(request, editor.site.uploads, name)
