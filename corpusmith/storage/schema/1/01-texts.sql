-- Every text that was ever added, kept or not. Ids give the corpus order and are never reused.
CREATE TABLE texts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT NOT NULL UNIQUE,
    origin TEXT NOT NULL,  -- 'crawl' or 'file'
    file TEXT NOT NULL,  -- the file that holds this text among others, or empty
    stages INTEGER NOT NULL,  -- bit n is set if stage n works on the text
    added TEXT NOT NULL
);
CREATE INDEX texts_by_file ON texts (file);

-- What each stage made of a text. A dropped text has no digest there, and no later rows.
CREATE TABLE results (
    stage INTEGER NOT NULL,
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    settings TEXT NOT NULL,  -- the stage's fingerprint; empty when the result must be made again
    input TEXT NOT NULL,  -- the digest of the stage before
    digest TEXT,
    tokens INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (text, stage)
) WITHOUT ROWID;

-- Under these settings no text below this id is stale, so a build need not look at those.
CREATE TABLE checked (stage INTEGER PRIMARY KEY, settings TEXT NOT NULL, below INTEGER NOT NULL);
CREATE TRIGGER result_made AFTER INSERT ON results BEGIN
    UPDATE checked SET below = new.text WHERE stage >= new.stage AND below > new.text;
END;
CREATE TRIGGER result_changed AFTER UPDATE ON results BEGIN
    UPDATE checked SET below = new.text WHERE stage >= new.stage AND below > new.text;
END;
CREATE TRIGGER result_gone AFTER DELETE ON results BEGIN
    UPDATE checked SET below = old.text WHERE stage >= old.stage AND below > old.text;
END;

-- Packed content. Stages that leave a text as it was share one row.
CREATE TABLE contents (
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    digest TEXT NOT NULL,
    data BLOB NOT NULL,
    UNIQUE (text, digest)
);

CREATE TABLE drops (
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    stage INTEGER NOT NULL,
    reason TEXT NOT NULL,
    detail TEXT NOT NULL,
    paragraph TEXT  -- NULL when the whole text was dropped
);
CREATE INDEX drops_by_text ON drops (text, stage);

-- A field's sources are kept apart, so that a recrawl never overwrites an edit.
CREATE TABLE fields (
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    name TEXT NOT NULL,
    found TEXT,  -- in the text itself
    derived TEXT,  -- by cleaning
    given TEXT,  -- by `add --set`
    edited TEXT,  -- by an editor; empty if the editor cleared it
    value TEXT GENERATED ALWAYS AS (coalesce(edited, given, derived, found)),
    PRIMARY KEY (name, text)
) WITHOUT ROWID;
CREATE INDEX fields_by_text ON fields (text);

-- Digests of the keys of erased texts, which are never taken in again.
CREATE TABLE erased (key_digest TEXT PRIMARY KEY) WITHOUT ROWID;

-- Small values that the corpus as a whole remembers.
CREATE TABLE state (name TEXT PRIMARY KEY, value NOT NULL) WITHOUT ROWID;
INSERT INTO state VALUES ('revision', 0);
