"""Saves bands of pages as the manual's pictures, in the folder that ``PICTURES`` names."""

import os
from pathlib import Path

WIDTH = 960


def picture(page, name, first, last=None, width=WIDTH):
    """Save the band of the page from the top of one element to the bottom of another."""
    if not (folder := os.environ.get("PICTURES")):
        return
    size = page.viewport_size
    # With the whole page in view, no fixed bar covers a part of it.
    page.set_viewport_size({"width": width, "height": 2400})
    top, bottom = (page.locator(each).last.bounding_box() for each in (first, last or first))
    start = max(top["y"] - 12, 0)
    height = bottom["y"] + bottom["height"] + 8 - start
    band = {"x": 0, "y": start, "width": width, "height": height}
    page.screenshot(path=Path(folder, f"{name}.png"), clip=band)
    page.set_viewport_size(size)
