"""Full-form lexicons: their readers, their automaton, and adapters for other analysers."""
