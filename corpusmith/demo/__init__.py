"""A small model-written Turkish news site, and the demonstration that crawls it.

``tour.make_demo_corpus`` makes the corpus of ``corpusmith demo``. ``site`` renders articles.toml as
pages and serves them on loopback; tests use it as a site to crawl.
"""
