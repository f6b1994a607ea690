"""Readers of time-aligned transcripts of speech: CHAT, ELAN, TextGrid, Transcriber and subtitles.

Each makes a list of ``turns.Turn``, and ``turns.transcript`` makes a text of them. ``tier_names``
tells speech from analysis, and ``transcription_marks`` reads the pauses and events among words.
``elan_file`` reads ELAN's tiers, and ``corpora.interlinear`` gives them their roles.
"""
