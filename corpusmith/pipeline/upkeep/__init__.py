"""Backups, checks and erasure."""
