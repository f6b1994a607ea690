-- The blocks that extraction removed from a web page: hundreds, so one compressed row holds all.
CREATE TABLE removed_blocks (
    text INTEGER PRIMARY KEY,
    stage INTEGER NOT NULL,
    site TEXT NOT NULL,  -- a dropped page has no fields
    kept INTEGER NOT NULL,  -- letters of running text that extraction kept
    lost INTEGER NOT NULL,  -- and that it removed, without what the page says twice
    counts TEXT NOT NULL,  -- JSON: the number of blocks by reason
    data BLOB NOT NULL,  -- Zstandard of MessagePack: a list of [reason, text]
    FOREIGN KEY (text, stage) REFERENCES results (text, stage) ON DELETE CASCADE
);
