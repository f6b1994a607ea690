"""What an archive wants with a release: a ``datasheet`` to read, and an ``olac`` record to harvest.

Both are written from ``facts``, which ``corpora.service.release_facts`` gathers. Like the writers
of texts, they decide nothing about rights, and say all that they are given.
"""
