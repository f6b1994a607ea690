-- The texts and paragraphs that an editor keeps, although a stage of the build would drop them.
CREATE TABLE kept_by_hand (
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    paragraph TEXT NOT NULL,  -- as it was when it was dropped; empty for the whole text
    original TEXT NOT NULL,  -- the same before any respelling, by which every stage finds it
    reason TEXT NOT NULL,  -- why it had been dropped
    editor TEXT NOT NULL,
    at TEXT NOT NULL,
    UNIQUE (text, paragraph)
);

-- The texts whose decisions have changed since a build last read them.
CREATE TABLE keeping_changed (text INTEGER PRIMARY KEY REFERENCES texts ON DELETE CASCADE);
