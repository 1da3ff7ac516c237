-- What format 2 adds. A column named `..._key` holds a name as `identity.key` spells it.
ALTER TABLE runs ADD COLUMN lot_key TEXT NOT NULL DEFAULT '';
DROP INDEX runs_by_lot;
CREATE INDEX runs_by_lot ON runs (lot_key);

ALTER TABLE instruments ADD COLUMN serial_key TEXT NOT NULL DEFAULT '';
CREATE INDEX instruments_by_serial ON instruments (serial_key);

-- Real time, never falling, even on a simulated bench: it says which evidence came later.
ALTER TABLE results ADD COLUMN judged REAL NOT NULL DEFAULT 0;
ALTER TABLE results ADD COLUMN circumstances TEXT;  -- NULL if there is nothing to say

-- For a table of blocks, `value` holds the means.
ALTER TABLE recorded ADD COLUMN positions BLOB;
ALTER TABLE recorded ADD COLUMN block_numbers BLOB;
ALTER TABLE recorded ADD COLUMN minimum BLOB;
ALTER TABLE recorded ADD COLUMN maximum BLOB;

ALTER TABLE amendments ADD COLUMN serial_key TEXT;  -- of a corrected serial number
ALTER TABLE amendments ADD COLUMN grounds TEXT;  -- of a decision
CREATE INDEX amendments_by_serial ON amendments (serial_key);

-- The latest row for a lot and a model is in force.
CREATE TABLE plans (id INTEGER PRIMARY KEY, lot_key TEXT NOT NULL, data TEXT NOT NULL);
CREATE INDEX plans_by_lot ON plans (lot_key);

-- Every issue of every certificate.
CREATE TABLE certificates (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,  -- in whose folder it lies
    number TEXT NOT NULL,
    issue INTEGER NOT NULL,
    data TEXT NOT NULL,
    UNIQUE (number, issue)
);
CREATE INDEX certificates_by_run ON certificates (run);

-- What the rules of format 1 made of each unit, as found at the migration.
CREATE TABLE former_outcomes (
    run INTEGER NOT NULL REFERENCES runs,  -- the inspection that counted
    instrument TEXT NOT NULL,
    outcome TEXT NOT NULL,
    PRIMARY KEY (run, instrument)
);

-- The doubts, departures and warnings that held in a block, so that a resumed run knows them.
ALTER TABLE blocks ADD COLUMN notices TEXT;

-- As `Trace.to_bytes` writes them. Each is also a reading, whose value is its peak-to-peak.
CREATE TABLE traces (
    id INTEGER PRIMARY KEY,
    point INTEGER NOT NULL REFERENCES points,
    block INTEGER REFERENCES blocks,  -- NULL for one from a file
    number INTEGER NOT NULL DEFAULT 1,
    data BLOB NOT NULL
);
CREATE INDEX traces_by_point ON traces (point);

CREATE TABLE ambient (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    time REAL NOT NULL,
    sensor TEXT NOT NULL,
    quantity TEXT NOT NULL,
    unit TEXT NOT NULL,
    value REAL NOT NULL
);
CREATE INDEX ambient_by_run ON ambient (run);

-- Events after a run was sealed, such as that its report could not be written.
CREATE TABLE postscripts (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    time REAL NOT NULL,
    level TEXT NOT NULL,
    code TEXT NOT NULL,
    message TEXT NOT NULL
);
CREATE INDEX postscripts_by_run ON postscripts (run);

-- The chain of seals.py. Of a run's entries, the last is in force.
CREATE TABLE seals (
    number INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    state TEXT NOT NULL,
    topics TEXT NOT NULL,
    time REAL NOT NULL,
    content TEXT NOT NULL,
    previous TEXT NOT NULL,
    seal TEXT NOT NULL
);
CREATE INDEX seals_by_subject ON seals (subject);
