"""Replacing names, in all their inflected forms."""
