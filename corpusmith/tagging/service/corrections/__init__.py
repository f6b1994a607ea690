"""A corpus's tag corrections.

The command line and the browser call ``editor`` to show sentences and save corrections, and
``suggestions`` for what to correct first. ``store`` has the SQL, and what the build needs.
"""
