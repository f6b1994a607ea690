"""Who holds the rights to each text, what they allow, and so who may see what.

Start at ``status.decide``, the rule for one text, and ``visibility.view``, through which every
query, export and page reads. ``resolution`` applies the rule to a corpus, with ``copies`` of barred
texts and ``rewritten`` ones, whose grant was for other content. ``public_metadata`` keeps private
fields from visitors and releases, and ``redaction`` names and contact details. ``pseudonyms``
replaces people's names in the texts. ``counterparts`` carries bars and names between a text and its
translations. ``holders``, ``letters``, ``board`` and ``edits`` are the work of asking for
permission. Other packages may use ``service``, ``CorpusView``, ``Pseudonymiser`` and the plain
types.
"""
