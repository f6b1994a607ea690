"""The build: its stages, how they are run, and what they have done."""
