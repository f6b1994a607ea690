-- The digest of a text's content, whatever its format. Made when first needed, and kept when the
-- text leaves its file, so that it is known if it comes back.
CREATE TABLE identities (
    text INTEGER PRIMARY KEY REFERENCES texts ON DELETE CASCADE,
    digest BLOB NOT NULL
);

-- The same digests of erased texts, which are never taken in again.
CREATE TABLE erased_contents (digest BLOB PRIMARY KEY) WITHOUT ROWID;

-- Texts whose content changed under a grant. The grant holds while the text's cell 'content',
-- or without that cell the column first, equals the column present.
CREATE TABLE rewritten (
    text INTEGER PRIMARY KEY REFERENCES texts ON DELETE CASCADE,
    first TEXT NOT NULL,
    present TEXT NOT NULL,
    by_fields INTEGER NOT NULL  -- a holder covers it by a value that the earlier content had
);

-- Fine sketches of barred texts; coarse ones of erased texts and of content that was replaced.
CREATE TABLE sketches (
    text INTEGER NOT NULL,  -- outlasts an erasure; ids are never reused
    is_coarse INTEGER NOT NULL,
    whole BLOB NOT NULL,
    data BLOB NOT NULL,
    UNIQUE (text, is_coarse, whole)
);

-- The barred and erased texts whose copies are all in copy_links, but for those in uncompared.
CREATE TABLE watched (text INTEGER PRIMARY KEY, is_erased INTEGER NOT NULL);
CREATE TABLE uncompared (text INTEGER PRIMARY KEY REFERENCES texts ON DELETE CASCADE);

CREATE TABLE copy_links (
    copy INTEGER NOT NULL REFERENCES texts ON DELETE CASCADE,
    original INTEGER NOT NULL,
    is_former INTEGER NOT NULL,  -- true only of the content that serves until the next build
    PRIMARY KEY (copy, original)
) WITHOUT ROWID;
CREATE INDEX copy_links_by_original ON copy_links (original);

CREATE TRIGGER content_arrived AFTER INSERT ON results
WHEN new.stage <= 1 AND new.digest IS NOT NULL AND new.digest != new.input BEGIN
    DELETE FROM identities WHERE text = new.text AND new.stage = 0;
    INSERT OR IGNORE INTO uncompared SELECT new.text WHERE EXISTS (SELECT 1 FROM watched);
    DELETE FROM watched WHERE text = new.text;
END;

-- A fine sketch could be guessed piece by piece, so it never outlasts its text.
CREATE TRIGGER sketched_text_gone AFTER DELETE ON texts BEGIN
    DELETE FROM sketches WHERE text = old.id AND NOT is_coarse;
END;

-- Every public view has to find the texts that have left their files.
CREATE INDEX drops_at_intake ON drops (reason, text) WHERE stage = 0;
