"""The ``meta`` and ``speakers`` commands; ``options`` has what they share with ``rights``."""
