-- A subcorpus is kept as its definition, so it follows later edits and additions.
CREATE TABLE subcorpora (
    name TEXT PRIMARY KEY,
    conditions TEXT NOT NULL  -- JSON: each field with the values of which it must have one
) WITHOUT ROWID;
