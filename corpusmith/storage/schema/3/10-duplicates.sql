-- Shared hashes are now found by sorting, so the tables that indexed them go.
DROP TRIGGER original_gone;
DROP TRIGGER site_paragraph_gone;
DROP TABLE bands;
DROP TABLE anchors;
DROP TABLE site_paragraphs;
ALTER TABLE signatures RENAME TO former_signatures;
ALTER TABLE signature_hashes RENAME TO former_hashes;
ALTER TABLE copies RENAME TO former_copies;

-- The texts that are compared. Ids are never reused, so an id stands for one content and one rank.
CREATE TABLE signatures (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    rank INTEGER NOT NULL UNIQUE,  -- of two copies, that with the lower rank is kept
    text INTEGER NOT NULL UNIQUE REFERENCES texts ON DELETE CASCADE,
    input TEXT NOT NULL,  -- what it was made from: settings, digest and site
    site TEXT NOT NULL,
    may_repeat INTEGER NOT NULL  -- false if no 7-gram comes twice in the text
);

-- Apart from signatures, so that a build with nothing new reads none of this.
CREATE TABLE signature_hashes (
    signature INTEGER PRIMARY KEY REFERENCES signatures ON DELETE CASCADE,
    bands BLOB NOT NULL,
    paragraphs BLOB NOT NULL,
    anchors BLOB NOT NULL
);

CREATE TABLE copies (
    signature INTEGER PRIMARY KEY REFERENCES signatures ON DELETE CASCADE,
    text INTEGER NOT NULL,
    original INTEGER NOT NULL REFERENCES signatures ON DELETE CASCADE,
    is_exact INTEGER NOT NULL
);
CREATE INDEX copies_by_original ON copies (original);

-- The candidates that a text was found to be no copy of, so that no pair is compared twice.
CREATE TABLE unlike (
    signature INTEGER PRIMARY KEY REFERENCES signatures ON DELETE CASCADE,
    others TEXT NOT NULL  -- JSON: ids of signatures
);

-- The originals that may lose paragraphs to other texts. Each column is a JSON list.
CREATE TABLE repeats (
    signature INTEGER PRIMARY KEY REFERENCES signatures ON DELETE CASCADE,
    witnesses TEXT NOT NULL,  -- the ids of earlier originals that may have some of its 7-grams
    recurring TEXT NOT NULL,  -- the numbers of its paragraphs that recur across its site
    firsts TEXT NOT NULL  -- those of them that no earlier page has
);

INSERT INTO signatures SELECT text, rank, text, input, site, TRUE FROM former_signatures;
INSERT INTO signature_hashes
SELECT text, bands, paragraphs, anchors FROM former_signatures JOIN former_hashes USING (rank);
INSERT INTO copies SELECT own.text, own.text, kept.text, is_exact
FROM former_copies JOIN former_signatures AS own USING (rank)
JOIN former_signatures AS kept ON kept.rank = original;

-- No comparison gives "null", so the next build looks at each of these texts again.
INSERT INTO repeats SELECT text, (
    SELECT json_group_array(other.text) FROM witnesses
    JOIN former_signatures AS other ON other.rank = witness
    WHERE witnesses.rank = own.rank AND own.text NOT IN (SELECT signature FROM copies)
), 'null', 'null' FROM former_signatures AS own
WHERE rank IN (SELECT rank FROM unsettled) OR text IN (SELECT text FROM drops WHERE stage = 3);
INSERT INTO state SELECT 'duplicates unsettled', EXISTS (SELECT 1 FROM signatures);

DROP TABLE unsettled;
DROP TABLE witnesses;
DROP TABLE originals;
DROP TABLE former_copies;
DROP TABLE former_hashes;
DROP TABLE former_signatures;

-- Triggers, so that erasing a text needs to know nothing of duplicates.
CREATE TRIGGER signature_gone AFTER DELETE ON signatures BEGIN
    UPDATE state SET value = TRUE WHERE name = 'duplicates unsettled';
END;

-- A copy's drop names its original.
CREATE TRIGGER copy_gone AFTER DELETE ON copies BEGIN
    UPDATE drops SET detail = '' WHERE text = old.text AND stage = 3;
    UPDATE results SET settings = '' WHERE text = old.text AND stage = 3;
END;
