-- Editors' analyses of single tokens. A correction finds its token by the words around it.
CREATE TABLE corrections (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    position INTEGER NOT NULL,
    before TEXT NOT NULL,  -- a JSON list of words
    word TEXT NOT NULL,
    after TEXT NOT NULL,
    analysis TEXT NOT NULL,  -- a JSON object of attributes
    editor TEXT NOT NULL,
    made TEXT NOT NULL
);
CREATE INDEX corrections_by_text ON corrections (text);

-- The texts whose corrections have changed since a build last took note of them.
CREATE TABLE corrections_pending (text INTEGER PRIMARY KEY REFERENCES texts ON DELETE CASCADE);
