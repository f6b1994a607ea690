-- Who speaks in each transcript. "spk1" in two files is two people until an editor links them.
CREATE TABLE voices (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    who TEXT NOT NULL,  -- as the file has it, so perhaps a real name
    found TEXT NOT NULL,  -- a JSON object of what the file says about the speaker
    UNIQUE (text, who)
);

-- What editors have said about a text's rights, divs and speakers.
CREATE TABLE text_cells (
    kind TEXT NOT NULL,  -- 'rights', 'div' or 'speaker'
    name TEXT NOT NULL,
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    key TEXT NOT NULL,  -- a div's number or a speaker's who; empty for rights
    value TEXT NOT NULL,
    PRIMARY KEY (kind, name, text, key)
) WITHOUT ROWID;
CREATE INDEX text_cells_by_text ON text_cells (text);

-- Every query has to find the refused and withdrawn texts, and the texts of such holders' sites.
CREATE INDEX texts_by_status ON text_cells (value) WHERE kind = 'rights' AND name = 'status';
CREATE INDEX texts_by_site ON fields (name, value) WHERE name = 'site';

-- Rights holders: their details, what they cover, contacts with them and their declarations.
CREATE TABLE holder_cells (
    kind TEXT NOT NULL,  -- 'holder', 'cover', 'contact' or 'declaration'
    name TEXT NOT NULL,
    key TEXT NOT NULL,  -- the holder's number
    value TEXT NOT NULL,
    PRIMARY KEY (key, kind, name)
) WITHOUT ROWID;

-- Letters and signed declarations, which holder_cells name by their SHA-256.
CREATE TABLE attachments (digest TEXT PRIMARY KEY, data BLOB NOT NULL);

-- The log. Values stand only in changes, so that erasing a text takes its values along.
CREATE TABLE edits (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    at TEXT NOT NULL,
    editor TEXT NOT NULL,
    action TEXT NOT NULL,
    undoes INTEGER REFERENCES edits
);
CREATE TABLE changes (
    edit INTEGER NOT NULL REFERENCES edits,
    kind TEXT NOT NULL,  -- 'text' for a text's field, else as in the two tables of cells
    text INTEGER REFERENCES texts ON DELETE CASCADE,
    key TEXT NOT NULL,
    name TEXT NOT NULL,
    old TEXT,  -- NULL where no editor had given a value
    new TEXT,
    shown TEXT NOT NULL  -- the value in force before, whatever its source
);
CREATE INDEX changes_by_edit ON changes (edit);
CREATE INDEX changes_by_text ON changes (text);

-- Kept because counting means unpacking every text. A row is stale when its digest is.
CREATE TABLE word_counts (
    text INTEGER PRIMARY KEY REFERENCES texts ON DELETE CASCADE,
    digest TEXT NOT NULL,
    words INTEGER NOT NULL,
    speech TEXT  -- a JSON object: for each who, its turns, words and seconds
);
