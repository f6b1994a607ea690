"""From running text to tokens and sentences.

Start at ``tokeniser.Tokeniser``. ``rules`` loads a language's data for it, ``defaults`` has what
holds without any, and ``patterns`` makes a regular expression of both. ``apostrophes`` and
``sentences`` decide what needs a whole paragraph. ``batch`` holds many paragraphs as the ids that
``vocabulary`` gives their tokens. ``unspaced`` divides scripts without spaces, and
finds words where no language is given. ``columns.tokenise_document`` applies a tokeniser to a whole
document, and keeps each token's spelling from before respelling (``originals``). ``abbreviations``
and ``proposals`` suggest rules from a corpus.
"""
