-- Editors' labels of concordance lines. While a text keeps its digest, a line is found by its
-- tokens' numbers, and afterwards by its letters and those around it.
CREATE TABLE labels (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    name TEXT NOT NULL,
    digest TEXT NOT NULL,
    first INTEGER NOT NULL,
    anchor TEXT NOT NULL,  -- a JSON object
    words TEXT NOT NULL,  -- the line as it was, to be shown if it is lost
    editor TEXT NOT NULL,
    made TEXT NOT NULL
);
CREATE INDEX labels_by_text ON labels (text);

CREATE TABLE saved_queries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    options TEXT NOT NULL,  -- JSON: the parameters of the concordance's address
    hits INTEGER NOT NULL,
    editor TEXT NOT NULL,
    made TEXT NOT NULL,
    texts TEXT NOT NULL  -- a JSON list, from which the next table is filled
);

-- A query with hits in only a few texts may quote or name them, and goes with the last of them.
CREATE TABLE saved_query_texts (
    query INTEGER NOT NULL REFERENCES saved_queries ON DELETE CASCADE,
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    PRIMARY KEY (query, text)
) WITHOUT ROWID;
CREATE INDEX saved_queries_by_text ON saved_query_texts (text);
CREATE TRIGGER query_saved AFTER INSERT ON saved_queries BEGIN
    INSERT INTO saved_query_texts
    SELECT new.id, id FROM texts WHERE id IN (SELECT value FROM json_each(new.texts));
END;
CREATE TRIGGER saved_query_text_gone AFTER DELETE ON saved_query_texts BEGIN
    DELETE FROM saved_queries WHERE id = old.query
    AND NOT EXISTS (SELECT 1 FROM saved_query_texts WHERE query = old.query);
END;

-- Each editor's latest searches. Any of them may quote a text, so an erasure clears them all.
CREATE TABLE query_history (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    editor TEXT NOT NULL,
    search TEXT NOT NULL,  -- the options that decide the hits
    options TEXT NOT NULL,
    hits INTEGER NOT NULL,
    made TEXT NOT NULL,
    UNIQUE (editor, search)
);
CREATE TRIGGER history_trimmed AFTER INSERT ON query_history BEGIN
    DELETE FROM query_history WHERE id IN
    (SELECT id FROM query_history WHERE editor = new.editor ORDER BY id DESC LIMIT -1 OFFSET 200);
END;
CREATE TRIGGER history_cleared AFTER DELETE ON texts BEGIN
    DELETE FROM query_history;
END;
