-- A journal is made from this file and then the later formats' files, which also migrate it.
-- Columns named `data` hold JSON of the types in run.py and result.py.
CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    title TEXT NOT NULL,
    lot TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    status TEXT NOT NULL,
    reason TEXT NOT NULL DEFAULT '',
    started REAL NOT NULL,
    ended REAL,
    expected_end REAL,
    heard REAL,  -- its latest sign of life in a long wait
    warm_since REAL
);
CREATE INDEX runs_by_lot ON runs (lot);

-- Apart from `runs`, so that a search of the history reads no file texts.
CREATE TABLE headers (run INTEGER PRIMARY KEY REFERENCES runs, data TEXT NOT NULL);

CREATE TABLE instruments (
    run INTEGER NOT NULL REFERENCES runs,
    name TEXT NOT NULL,
    model TEXT NOT NULL,
    serial TEXT NOT NULL,
    data TEXT NOT NULL,
    UNIQUE (run, name)
);

CREATE TABLE points (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    run INTEGER NOT NULL REFERENCES runs,
    stage INTEGER NOT NULL,
    round INTEGER NOT NULL,
    origin INTEGER NOT NULL,
    generator TEXT NOT NULL,
    verdict TEXT,  -- the highest of its results; NULL until it has them
    failed INTEGER NOT NULL DEFAULT 0,  -- one of them is a fail, whatever else went wrong
    started REAL,
    applied TEXT,
    data TEXT NOT NULL
);
CREATE INDEX points_by_run ON points (run, generator, verdict, failed);

CREATE TABLE blocks (
    id INTEGER PRIMARY KEY,
    point INTEGER NOT NULL REFERENCES points,
    number INTEGER NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('open', 'done', 'superseded'))
);
CREATE INDEX blocks_by_point ON blocks (point, number);
-- A unique index would do, at two more pages written for each block.
CREATE TRIGGER blocks_count_once BEFORE INSERT ON blocks WHEN EXISTS (
    SELECT 1 FROM blocks WHERE point = new.point AND number = new.number AND state != 'superseded'
) BEGIN SELECT raise(ABORT, 'a block would count twice'); END;

CREATE TABLE readings (
    block INTEGER NOT NULL REFERENCES blocks,
    number INTEGER NOT NULL,
    time REAL NOT NULL,  -- UTC
    elapsed REAL NOT NULL,  -- monotonic, from the moment the point was first set up
    value REAL NOT NULL,
    PRIMARY KEY (block, number)
) WITHOUT ROWID;

-- Readings from a file, as little-endian 64-bit arrays.
CREATE TABLE recorded (
    point INTEGER PRIMARY KEY REFERENCES points,
    elapsed BLOB,
    value BLOB NOT NULL,
    sizes BLOB NOT NULL
);

CREATE TABLE results (point INTEGER PRIMARY KEY REFERENCES points, data TEXT NOT NULL);

CREATE TABLE events (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    time REAL NOT NULL,
    level TEXT NOT NULL,
    code TEXT NOT NULL,
    message TEXT NOT NULL,
    point INTEGER
);
CREATE INDEX events_by_run ON events (run);

CREATE TABLE amendments (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    time REAL NOT NULL,
    instrument TEXT NOT NULL,
    kind TEXT NOT NULL,
    value TEXT NOT NULL,
    by TEXT NOT NULL,
    reason TEXT NOT NULL
);
CREATE INDEX amendments_by_run ON amendments (run);
