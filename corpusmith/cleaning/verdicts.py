"""The names under which cleaning records what it found. They are stored: never change one."""

OTHER_LANGUAGE = "other language"
DUPLICATE = "duplicate"
NEAR_DUPLICATE = "near duplicate"
DUPLICATE_PARAGRAPH = "duplicate paragraph"
RECURRING = "recurs across its site"

MARK = "substitute_letters"
"""The field that marks a text which was typed with stand-ins for some letters."""
REPAIRED = "repaired"
"""The stand-ins could mean nothing else."""
RESTORED = "guessed"
"""The stand-ins were ordinary letters, and each word was given its commonest spelling."""
