"""How a text is marked when its spelling was changed. These names are stored: never change one."""

SUBSTITUTE_LETTERS_FIELD = "substitute_letters"
"""The field that marks a text which was typed with stand-ins for some letters."""
REPAIRED = "repaired"
"""The stand-ins could mean nothing else."""
RESTORED = "guessed"
"""The stand-ins were ordinary letters, and each word was given its commonest spelling."""

CONVERTED_FIELD = "converted_from"
"""The field that names the font encoding in which a text, or some of it, was written."""
ZAWGYI = "Zawgyi"
