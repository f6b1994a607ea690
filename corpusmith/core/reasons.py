"""Why a text or a paragraph was dropped. These names are stored: never change one."""

# Reading and downloading
UNREADABLE = "unreadable"
"""A file that is broken, as against one that is merely of no use."""
NOT_TEXT = "not text"
"""A picture, a recording or the like."""
NO_TEXT = "no text"
"""A page or a document in which no words were found."""
UNSUPPORTED = "unsupported format"
"""A format that is recognised and not read. The detail names it."""
REMOVED = "removed from its file"
TOO_LARGE = "too large"
HTTP_ERROR = "http error"

# Cleaning
NO_MAIN_TEXT = "no main text"
"""A page whose words are all boilerplate."""
OTHER_LANGUAGE = "other language"
TOO_SHORT = "too short"
TABLE = "table"
VALUE = "number, date or code"
"""An element in XML of no known kind that holds no words."""
BARRED_HOST = "barred host"
DUPLICATE = "duplicate"
NEAR_DUPLICATE = "near duplicate"
DUPLICATE_PARAGRAPH = "duplicate paragraph"
RECURRING = "recurs across its site"
"""A paragraph that stands on many pages of one site."""

# Blocks that extraction removes from a web page
BOILERPLATE = "boilerplate"
"""A menu, margin, footer or notice, as the markup names it."""
LINKS = "links"
CAPTION = "caption"
HIDDEN = "hidden"
FOOTNOTE_MARK = "footnote mark"
COMMENT = "reader's comment"
REPEATED = "repeated on its page"
QUOTED_POST = "quoted post"
SIGNATURE = "signature"
POST_DETAILS = "post details"
"""What surrounds a post's text: its author's name and rank, its date, its buttons."""
OUTSIDE_MAIN_TEXT = "outside the main text"
OUTSIDE_RECIPE = "left out by a recipe"

# What extraction removes from documents and wiki pages
PAGE_MARGIN = "header or footer"
ANNOTATION = "reviewer's comment"
DELETED = "tracked deletion"
CONTENTS = "table of contents"
REFERENCE = "reference"
TEMPLATE = "template"
HOLE = "sentence with a hole"
"""Part of it is a template or a formula that cannot be rendered. The detail names that."""

REMOVED_BLOCKS = frozenset(
    {BOILERPLATE, LINKS, CAPTION, HIDDEN, FOOTNOTE_MARK, COMMENT, REPEATED}
    | {QUOTED_POST, SIGNATURE, POST_DETAILS, OUTSIDE_MAIN_TEXT, OUTSIDE_RECIPE}
    | {PAGE_MARGIN, ANNOTATION, DELETED, CONTENTS, REFERENCE, TEMPLATE}
)

# What extraction drops from a PDF's pages, besides footnote marks
RUNNING_HEAD = "page header or number"
WATERMARK = "watermark or slanted text"
OUTSIDE_PAGE = "outside the page"
NEEDS_OCR = "needs OCR"
ILLEGIBLE = "illegible text layer"

# Any stage
FAILED = "failed"
"""Working on the text raised an exception."""
TOO_HEAVY = "too slow or too large"
"""The worker that had the text ran out of time or memory."""

WARC_HEADER = "Corpusmith-Drop"
"""Where a crawl's WARC record gives the reason why it has no page for a URL."""
