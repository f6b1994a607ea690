"""Rights, joined to a corpus folder.

``views.view_of`` gives what an audience may see, and is what most callers need. ``permissions`` is
``corpus.rights``. ``pseudonyms`` keeps the list of names and applies it. ``copies`` follows the
copies of barred texts, ``erased_texts`` clears what erased ones leave, and ``recordings`` says who
may hear a text. ``accounts`` and ``registrations`` say who may edit and who may download on a
public server.
"""
