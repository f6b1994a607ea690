"""Pages that are empty without JavaScript.

``shells`` tells such pages. ``renderer`` runs a page's scripts in the ``browser``, which has no
network; ``page_requests`` makes its requests for it, under the rules of the crawl.
"""
