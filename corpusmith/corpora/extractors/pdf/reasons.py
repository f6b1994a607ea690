"""Why something on a PDF's page was dropped. These names are stored: never change one."""

RUNNING_HEAD = "page header or number"
FOOTNOTE_MARK = "footnote mark"
WATERMARK = "watermark or slanted text"
OUTSIDE_PAGE = "outside the page"
NEEDS_OCR = "needs OCR"
ILLEGIBLE = "illegible text layer"
