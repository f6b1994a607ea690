"""CLARIN's Federated Content Search (FCS Core 2), over the protocol SRU 2.0 or 1.2.

``requests`` reads the parameters. ``cql`` parses a basic query and ``basic_search`` writes it as
CQP; ``fcsql`` does both for an advanced query, whose ``layers`` are token attributes. ``records``
writes a hit, ``description`` what the endpoint offers, and ``responses`` the XML around them.
Whatever goes wrong is one of the ``diagnostics``. Nothing here searches or knows of rights: start
at ``service``, which runs the CQP as any visitor's query is run.
"""
