"""Why a text or a paragraph was dropped. These names are stored: never change one."""

# Reading and downloading
UNREADABLE = "unreadable"
"""A file that is broken, as against one that is merely of no use."""
NOT_TEXT = "not text"
"""A picture, a recording or the like."""
NO_TEXT = "no text"
"""A page or a document in which no words were found."""
REMOVED = "removed from its file"
TOO_LARGE = "too large"
HTTP_ERROR = "http error"

# Cleaning
NO_MAIN_TEXT = "no main text"
"""A page whose words are all boilerplate."""
OTHER_LANGUAGE = "other language"
DUPLICATE = "duplicate"
NEAR_DUPLICATE = "near duplicate"
DUPLICATE_PARAGRAPH = "duplicate paragraph"
RECURRING = "recurs across its site"
"""A paragraph that stands on many pages of one site."""

# Any stage
FAILED = "failed"
"""Working on the text raised an exception."""
TOO_HEAVY = "too slow or too large"
"""The worker that had the text ran out of time or memory."""

WARC_HEADER = "Corpusmith-Drop"
"""Where a crawl's WARC record gives the reason why it has no page for a URL."""
