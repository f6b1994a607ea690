"""Readers of time-aligned transcripts of speech: CHAT, ELAN, TextGrid and Transcriber.

Each makes a list of ``turns.Turn``, and ``turns.transcript`` makes a text of them. ``tier_names``
tells speech from analysis, and ``transcription_marks`` reads the pauses and events among words.
"""
