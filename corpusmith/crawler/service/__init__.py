"""Crawls for a corpus folder: single runs, scheduled jobs and seeds."""
