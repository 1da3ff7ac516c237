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
