-- The texts that are compared. Of two copies, that with the lower rank is kept.
CREATE TABLE signatures (
    rank INTEGER PRIMARY KEY,  -- the place among the preferences, then the text's id
    text INTEGER NOT NULL UNIQUE REFERENCES texts ON DELETE CASCADE,
    input TEXT NOT NULL,  -- what it was made from: settings, digest and site
    site TEXT NOT NULL
);

-- Apart from signatures, so that a build with nothing new reads none of this.
CREATE TABLE signature_hashes (
    rank INTEGER PRIMARY KEY REFERENCES signatures ON DELETE CASCADE,
    bands BLOB NOT NULL,
    paragraphs BLOB NOT NULL,
    ends BLOB NOT NULL,
    anchors BLOB NOT NULL,
    words BLOB NOT NULL
);

-- Texts that are yet to be compared with those of lower rank, for the first time or again.
CREATE TABLE unsettled (rank INTEGER PRIMARY KEY);

-- Settled texts are originals or copies.
CREATE TABLE originals (rank INTEGER PRIMARY KEY REFERENCES signatures ON DELETE CASCADE);
CREATE TABLE copies (
    rank INTEGER PRIMARY KEY REFERENCES signatures ON DELETE CASCADE,
    original INTEGER NOT NULL,
    is_exact INTEGER NOT NULL
);

CREATE TABLE bands (
    hash INTEGER NOT NULL,
    is_original INTEGER NOT NULL,
    rank INTEGER NOT NULL REFERENCES signatures ON DELETE CASCADE,
    PRIMARY KEY (hash, is_original, rank)
) WITHOUT ROWID;
CREATE INDEX bands_by_rank ON bands (rank);

-- The first original that has each anchor.
CREATE TABLE anchors (
    hash INTEGER PRIMARY KEY,
    rank INTEGER NOT NULL REFERENCES originals ON DELETE CASCADE
);
CREATE INDEX anchors_by_rank ON anchors (rank);

-- The originals of lower rank that a text was compared with.
CREATE TABLE witnesses (
    rank INTEGER NOT NULL REFERENCES signatures ON DELETE CASCADE,
    witness INTEGER NOT NULL REFERENCES originals ON DELETE CASCADE,
    PRIMARY KEY (rank, witness)
) WITHOUT ROWID;
CREATE INDEX witnesses_by_witness ON witnesses (witness);

-- The hash covers the site and the paragraph.
CREATE TABLE site_paragraphs (
    hash INTEGER NOT NULL,
    rank INTEGER NOT NULL REFERENCES originals ON DELETE CASCADE,
    PRIMARY KEY (hash, rank)
) WITHOUT ROWID;
CREATE INDEX site_paragraphs_by_rank ON site_paragraphs (rank);

-- Triggers, so that erasing a text needs to know nothing of duplicates.
CREATE TRIGGER original_gone BEFORE DELETE ON originals BEGIN
    INSERT OR IGNORE INTO unsettled SELECT rank FROM witnesses WHERE witness = old.rank;
    UPDATE drops SET detail = '' WHERE stage = 3 AND text IN (
        SELECT text FROM witnesses JOIN copies USING (rank) JOIN signatures USING (rank)
        WHERE witness = old.rank AND original = old.rank
    );
END;

-- A paragraph recurs when four pages have it, so only its first four pages can be affected.
CREATE TRIGGER site_paragraph_gone AFTER DELETE ON site_paragraphs BEGIN
    INSERT OR IGNORE INTO unsettled
    SELECT rank FROM site_paragraphs WHERE hash = old.hash ORDER BY rank LIMIT 4;
END;
