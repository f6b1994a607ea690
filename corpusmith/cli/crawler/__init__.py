"""Commands that crawl.

``commands`` has crawl, crawls, seeds and recipe, and ``jobs`` the scheduled crawls. They call
``corpusmith.crawler.service``. ``reports`` puts a run's record into words, for other commands too.
"""
