"""Dropping files on the form for sources, in Chromium."""

import pytest

from corpusmith.library.folder import Library

expect = pytest.importorskip("playwright.sync_api").expect


def test_dropped_files_and_folders_are_uploaded(page, serving, tmp_path):
    for name in ("library/.keep", "tales/old/otter.txt", "tales/.hidden", "lone.txt"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("The otter swam.")
    files = [str(tmp_path / name) for name in ("tales", "lone.txt")]
    drag = {"x": 200, "y": 200, "data": {"items": [], "files": files, "dragOperationsMask": 1}}
    with serving(Library(tmp_path / "library")) as address:
        page.goto(f"{address}/new")
        # Only the browser's own input can drop a folder.
        session = page.context.new_cdp_session(page)
        for kind in ("dragEnter", "dragOver", "drop"):
            session.send("Input.dispatchDragEvent", {"type": kind, **drag})
        expect(page.locator(".excerpt")).to_have_count(2, timeout=120_000)
    (draft,) = (tmp_path / "library").glob(".library/drafts/*")
    sent = {path.relative_to(draft).as_posix() for path in draft.rglob("*") if path.is_file()}
    assert sent == {"lone.txt", "tales/old/otter.txt"}
