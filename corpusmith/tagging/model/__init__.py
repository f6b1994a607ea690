"""The statistical tagger: a pruned CRF over whole analyses, and a ranker of lemmas."""
