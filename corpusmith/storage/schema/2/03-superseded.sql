-- Texts that have been given other content, while the index has the old until the next build.
CREATE TABLE superseded (
    text INTEGER PRIMARY KEY REFERENCES texts ON DELETE CASCADE,
    terms TEXT NOT NULL  -- a digest of the rights that the old content had
);
