-- What each crawl did. It is written as the crawl goes, so a killed one leaves a record too.
CREATE TABLE crawl_runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    job TEXT NOT NULL,  -- empty for a crawl started by hand
    report TEXT NOT NULL  -- a JSON object
);

-- How far each WARC file in crawl/ has been taken into the store.
CREATE TABLE harvested (file TEXT PRIMARY KEY, length INTEGER NOT NULL) WITHOUT ROWID;
