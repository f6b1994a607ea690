-- The editors of a public server. A password is kept as its argon2 hash.
CREATE TABLE accounts (
    name TEXT PRIMARY KEY,
    password TEXT NOT NULL,
    made TEXT NOT NULL
) WITHOUT ROWID;

-- Tokens are kept as digests, so that a copy of the corpus lets nobody in.
CREATE TABLE sign_ins (
    token TEXT PRIMARY KEY,
    account TEXT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    ends REAL NOT NULL  -- seconds since 1970
) WITHOUT ROWID;

-- Who has accepted which terms in order to download a release.
CREATE TABLE registrations (
    id INTEGER PRIMARY KEY,
    made TEXT NOT NULL,
    name TEXT NOT NULL,
    email TEXT NOT NULL,
    affiliation TEXT NOT NULL,
    purpose TEXT NOT NULL,
    licence TEXT NOT NULL,
    terms TEXT NOT NULL,  -- the fingerprint of the licence and its full terms
    token TEXT NOT NULL UNIQUE,
    ends REAL NOT NULL
);
