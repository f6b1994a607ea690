"""A library: a folder whose folders are corpora.

Start with ``folder.Library``, which lists, opens and makes them, and keeps the accounts of a public
server. ``summaries`` says how far each has got, ``sources`` turns what was given for a corpus into
a job, ``preview`` shows what will be read from it, and ``restoring`` takes in a backup, which on a
public server passes ``confinement``. ``settings_form`` says which of a corpus's settings a form may
change. ``pairs`` takes in texts with their translations, and ``language_names`` finds a language by
name.
"""
