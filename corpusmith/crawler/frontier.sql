-- Seeds that users named. Hosts named here may be private ones.
CREATE TABLE seeds (url TEXT PRIMARY KEY) WITHOUT ROWID;

-- Sites whose seed redirects to another site, which is then crawled in its place.
CREATE TABLE moves (site TEXT, target TEXT, PRIMARY KEY (site, target)) WITHOUT ROWID;

CREATE TABLE hosts (
    name TEXT PRIMARY KEY,
    score REAL NOT NULL,  -- a moving average of what its pages yielded, from 0 to 1
    barren INTEGER NOT NULL DEFAULT 0,  -- pages in a row without new text
    not_before REAL NOT NULL DEFAULT 0
) WITHOUT ROWID;

CREATE TABLE robots (origin TEXT PRIMARY KEY, rules TEXT NOT NULL, fetched REAL NOT NULL);

-- A host's URLs of one tier and one shape of path.
CREATE TABLE sections (
    id INTEGER PRIMARY KEY,
    host TEXT NOT NULL,
    tier INTEGER NOT NULL,
    path TEXT NOT NULL,
    score REAL NOT NULL,
    barren INTEGER NOT NULL DEFAULT 0,
    waiting INTEGER NOT NULL DEFAULT 0,  -- kept by the triggers below
    UNIQUE (host, tier, path)
);
CREATE INDEX sections_by_promise ON sections (host, tier, score DESC) WHERE waiting > 0;

CREATE TABLE urls (
    id INTEGER PRIMARY KEY,
    url TEXT NOT NULL UNIQUE,
    section INTEGER NOT NULL,
    source INTEGER,  -- the section of the page that linked here
    kind TEXT NOT NULL,
    recipe TEXT NOT NULL,
    depth INTEGER NOT NULL,
    redirects INTEGER NOT NULL,  -- how many in a row led here
    state TEXT NOT NULL DEFAULT 'waiting',
    note TEXT NOT NULL DEFAULT '',  -- why it was left, or where it redirects
    attempts INTEGER NOT NULL DEFAULT 0,
    etag TEXT NOT NULL DEFAULT '',
    modified TEXT NOT NULL DEFAULT '',
    digest TEXT NOT NULL DEFAULT '',
    fetched REAL NOT NULL DEFAULT 0,
    changed REAL NOT NULL DEFAULT 0,
    warc INTEGER,
    warc_end INTEGER
);
CREATE INDEX urls_in_turn ON urls (section, state, attempts, fetched);

CREATE TRIGGER url_added AFTER INSERT ON urls BEGIN
    UPDATE sections SET waiting = waiting + 1 WHERE id = new.section;
END;
CREATE TRIGGER url_moved AFTER UPDATE OF state, section ON urls BEGIN
    UPDATE sections SET waiting = waiting - 1 WHERE id = old.section AND old.state = 'waiting';
    UPDATE sections SET waiting = waiting + 1 WHERE id = new.section AND new.state = 'waiting';
END;
CREATE TRIGGER url_removed AFTER DELETE ON urls WHEN old.state = 'waiting' BEGIN
    UPDATE sections SET waiting = waiting - 1 WHERE id = old.section;
END;

-- A WARC file is whole up to its length here, which is committed together with each URL's state.
CREATE TABLE warcs (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, length INTEGER NOT NULL);

-- Hashes of the paragraphs seen so far.
CREATE TABLE paragraphs (hash INTEGER PRIMARY KEY);

-- Facts that outlast a run, such as that one was begun and not finished.
CREATE TABLE marks (name TEXT PRIMARY KEY) WITHOUT ROWID;
