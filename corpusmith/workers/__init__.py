"""Applies one function to many items, in child processes or on a cluster.

Start with ``executor``: the ``Executor`` protocol, and ``local_executor``, which makes one for this
computer. ``cluster.Cluster`` is the executor for dask, and ``worker`` is the program that a child
process runs. ``batches`` sends small items many at a time, and work on a long item
calls ``time_limit.renew``. Workers never open the store: they are sent their input, and the caller
writes.
"""
