"""Crawling for a corpus folder: what the commands, the browser and Python call.

``crawl`` starts runs, lists them and erases pages; ``jobs`` runs the scheduled ones; ``seeds``
finds starting points and previews recipes; ``ingest`` takes the fetched pages into the store.
``schedules`` saves the jobs that a server runs, and ``barring`` bars hosts.
"""
