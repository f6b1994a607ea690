"""A polite crawler that seeks text in one language, and writes WARC files.

Start with ``engine``, the loop of one run. It takes a host from ``host_scheduler`` and that host's
best URL from ``frontier``, checks ``robotstxt`` and ``traps``, and gives it to ``visitor``, which
retries after faults. That asks ``fetcher``, which applies ``address_filter``, ``cookies`` and the
proxy and calls ``downloader``. On request, ``rendering`` then runs the page's scripts.
``response_handler`` writes the page to ``warc_files``, tells ``prioritiser`` what it yielded, and
queues those of its ``links`` that are in ``scope``. A run is described by a ``plan``, sent to a
child process by ``subprocess``, set up there by ``run``, counted in ``stats`` and recorded as a
``report``. ``seeds`` finds where to start, ``schedule`` says when a job is due, and
``barred_hosts`` are never asked. Other packages use ``service``, ``recipes.RecipeExtractor``, and
``run.locked_frontier`` to keep crawls out of the folder.
"""
