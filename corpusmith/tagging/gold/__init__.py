"""Tagged data: reading it, verifying it, and measuring a tagger on it.

Start at ``sentences.read_gold``. ``notations`` recognises how a file is written and ``scanner``
reads it with its faults, for ``sentences`` and ``verify`` alike. ``evaluation`` scores and
cross-validates, and ``reports`` formats the scores.
"""
