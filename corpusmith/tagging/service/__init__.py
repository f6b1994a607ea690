"""Tagging as the build, the command line and the browser use it.

For a corpus: ``annotator`` reads what it is to be tagged with, ``staleness`` says which texts wait,
``training`` trains and installs its tagger, ``corrections`` edits its tags, and ``abbreviations``
learns its abbreviations. For files: ``running_text``, ``gold``, ``evaluation`` and ``fetching``.
``learning`` goes from a treebank or uploads to a measured tagger in one step, for a job.
``glossing`` trains a glosser, ``projected`` learns a tagger from a corpus's translations, and
``token_rules`` and ``units`` advise on its tokens. ``tagger`` has the public class.
"""
