"""Rights, joined to a corpus folder.

``views.view_of`` gives what an audience may see, and is what most callers need. ``permissions`` is
``corpus.rights``. ``pseudonyms`` keeps the list of names and applies it. ``accounts`` and
``registrations`` say who may edit and who may download on a public server.
"""
