"""The types and small tools that every package shares.

Start with ``document``, the one type that passes through every stage, and ``errors``. ``settings``
reads corpus.toml, ``language`` finds a language's data, and ``view`` states what an audience may
see. ``serialisation`` and ``fingerprint`` make the bytes and digests that are stored. ``progress``,
``terminal`` and ``logs`` tell the user what is going on. ``reasons`` names why texts are dropped,
``files`` writes atomically, ``cache`` keeps slow results, and ``proxies`` chooses an HTTP proxy.
``kernels`` compiles inner loops with Numba, and ``kernel_cache`` keeps them; ``compiling`` says
where, and tells the user. Kernels share ``vectors``, which are processor instructions, and
``numbering``, which is a hash table. ``interrupts`` makes Ctrl-C wait for them.
``file_names``, ``programs``, ``shell`` and ``certificates`` know how Windows and macOS differ.
``columns`` are compact forms of token columns, ``token_rows`` interleaves them, ``portions``
divides work by size, and ``compression`` makes Zstandard frames.
Any package may use all of it; it imports only ``text``.
"""
