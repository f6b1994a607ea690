"""The reasons for a drop that several packages give. They are stored: never change one."""

UNREADABLE = "unreadable"
"""A file that is broken, as against one that is merely of no use."""
NOT_TEXT = "not text"
"""A picture, a recording or the like."""
NO_TEXT = "no text"
"""A page or a document in which no words were found."""
TOO_LARGE = "too large"
HTTP_ERROR = "http error"

WARC_HEADER = "Corpusmith-Drop"
"""Where a crawl's WARC record gives the reason why it has no page for a URL."""
