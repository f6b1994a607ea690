"""From running text to tokens and sentences.

Start at ``tokeniser.Tokeniser``, which the build and plain queries share. ``rules`` loads a
language's data for it, and ``patterns`` makes a regular expression of that.
``columns.tokenise_document`` applies it to a whole document, and keeps each token's spelling from
before respelling (``originals``). ``abbreviations`` proposes abbreviations from a corpus.
"""
