"""The web application and its JSON API. A route parses, calls ``Corpus`` or a service, and shows.

Start with ``app.create_app``; ``server`` runs it. Every request passes ``middleware``, where
``access`` makes its ``Caller`` and so decides the audience. ``site.Site`` is the shared state. The
routes are in ``pages``, ``admin`` (for editors) and ``api``; they answer through ``rendering`` and
fail through ``errors``. ``library`` serves a folder of corpora, ``interface`` translates the pages,
and ``corpus_reader`` turns a request's ``parameters`` into searches. The command line uses
``server``.
"""
