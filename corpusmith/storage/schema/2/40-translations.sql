-- These tables are filled only in the store of a corpus of translations, in translations/CODE/.
-- "original" and "page" are ids in the store of the corpus that it translates.

-- Which text translates which. A replaced pairing stays, so that an erasure finds its text.
CREATE TABLE pairings (
    original INTEGER NOT NULL,
    text INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    is_current INTEGER NOT NULL,
    given TEXT NOT NULL,  -- the digests of both texts as they came, if they came aligned
    is_forced INTEGER NOT NULL,  -- align by sentence, though the texts seem unrelated
    page INTEGER,  -- the crawled page of which the text is a copy
    PRIMARY KEY (original, text)
) WITHOUT ROWID;
CREATE UNIQUE INDEX current_pairings ON pairings (original) WHERE is_current;
CREATE INDEX pairings_by_text ON pairings (text);

-- What the build made of a pairing. storage/alignments.py describes the arrays.
CREATE TABLE alignments (
    original INTEGER PRIMARY KEY,
    text INTEGER NOT NULL,
    settings TEXT NOT NULL,
    original_digest TEXT NOT NULL,
    digest TEXT NOT NULL,
    method TEXT NOT NULL,
    proposed BLOB NOT NULL,  -- the beads before any mend
    beads BLOB NOT NULL,
    linked_among INTEGER NOT NULL,  -- the corpus's beads when words were linked; 0 if that is due
    links BLOB NOT NULL,
    FOREIGN KEY (original, text) REFERENCES pairings ON DELETE CASCADE
);

-- Beads that editors have made, in order. They hold digests of words, and no words.
CREATE TABLE mends (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    original INTEGER NOT NULL,
    text INTEGER NOT NULL,
    editor TEXT NOT NULL,
    at TEXT NOT NULL,
    anchors TEXT NOT NULL,  -- JSON: for each side its offset, length and digest
    FOREIGN KEY (original, text) REFERENCES pairings ON DELETE CASCADE
);
CREATE INDEX mends_by_pairing ON mends (original, text);
