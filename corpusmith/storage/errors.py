"""The errors of the database, for the command line and the web application to catch and explain."""

import sqlite3

DatabaseError = sqlite3.DatabaseError


def explain_database_error(error: DatabaseError) -> str:
    """Tell a passing fault, such as a full disk or a lock, from damage."""
    if isinstance(error, sqlite3.OperationalError):
        return f"corpus.db: {error}. Nothing is lost: mend the cause and run the command again."
    return f'corpus.db: {error}. "corpusmith verify" says what is damaged.'
