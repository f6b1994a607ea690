-- The corpus's dictionary. It holds no words of the texts: examples are looked up when asked for.
CREATE TABLE dictionary (
    lemma TEXT NOT NULL,
    class TEXT NOT NULL,  -- a part of speech, or a class of the grammar such as NOUN.foreign
    entry TEXT NOT NULL,  -- the whole entry, as JSON
    PRIMARY KEY (lemma, class)
) WITHOUT ROWID;

-- Unknown words that an editor has seen and does not want offered again.
CREATE TABLE dismissed_words (word TEXT PRIMARY KEY) WITHOUT ROWID;
