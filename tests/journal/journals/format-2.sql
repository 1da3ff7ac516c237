BEGIN;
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

INSERT INTO runs VALUES(1,'20260601-120000-f17e92','run','Inspection','L-1',0,'finished','',hex_float('0x1.a875d10000000p+30'),hex_float('0x1.a875d11000000p+30'),hex_float('0x1.a875d1f000000p+30'),hex_float('0x1.a875d10000000p+30'),hex_float('0x1.a87598c000000p+30'),'l-1');
INSERT INTO runs VALUES(2,'20260601-120000-c0b5b4','run','Inspection','L-1',0,'finished','',hex_float('0x1.a875d10000000p+30'),hex_float('0x1.a875d11800000p+30'),NULL,NULL,NULL,'l-1');
INSERT INTO runs VALUES(3,'20260601-120000-6099ee','run','Inspection','L-1',0,'finished','',hex_float('0x1.a875d10000000p+30'),hex_float('0x1.a875d11800000p+30'),NULL,NULL,NULL,'l-1');
INSERT INTO runs VALUES(4,'20260601-120000-cc3c64','evaluate','Inspection','',0,'finished','',hex_float('0x1.a875d10000000p+30'),hex_float('0x1.a875d10000000p+30'),NULL,NULL,NULL,'');
INSERT INTO runs VALUES(5,'20261224-122034-5395e9','run','Receiving','R',1,'finished','',hex_float('0x1.acb438489f8fep+30'),hex_float('0x1.acb471527293fp+30'),hex_float('0x1.acb471509f8fep+30'),hex_float('0x1.acb46fa0184aap+30'),hex_float('0x1.acb438489f8fep+30'),'r');
INSERT INTO runs VALUES(6,'20261224-122035-a9dbb4','evaluate','Evaluation of log.txt','',0,'finished','',hex_float('0x1.acb4384fb0b39p+30'),hex_float('0x1.acb4384fb3621p+30'),NULL,NULL,NULL,'');
INSERT INTO runs VALUES(7,'20261224-122035-4201cd','budget','model','',0,'finished','',hex_float('0x1.acb4384fd7a2cp+30'),hex_float('0x1.acb4384fe0058p+30'),NULL,NULL,NULL,'');
INSERT INTO runs VALUES(8,'20261224-122036-c0fd75','run','sequence','',1,'interrupted','Ctrl-C was pressed.',hex_float('0x1.acb4385000c87p+30'),hex_float('0x1.acb438a5ae3a6p+30'),hex_float('0x1.acb438c000c87p+30'),NULL,hex_float('0x1.acb4385000c87p+30'),'');
INSERT INTO headers VALUES(1,'{"kind":"run","title":"Inspection","version":"1.2.3","station":"","simulated":false,"laboratory":{"name":"","address":"","logo":"","country":""},"inspection":{"lot":"L-1","supplier":"The supplier","customer":"Production","operator":"QA inspector","temperature":23.0,"humidity":0.45,"lot_size":null,"received":"","condition":""},"sequence_file":"","station_file":"","files":{},"source":null,"warnings":[],"options":{},"procedures":{},"parameters":{}}');
INSERT INTO headers VALUES(2,'{"kind":"run","title":"Inspection","version":"1.2.3","station":"","simulated":false,"laboratory":{"name":"","address":"","logo":"","country":""},"inspection":{"lot":"L-1","supplier":"The supplier","customer":"Production","operator":"QA inspector","temperature":23.0,"humidity":0.45,"lot_size":null,"received":"","condition":""},"sequence_file":"","station_file":"","files":{},"source":null,"warnings":[],"options":{},"procedures":{},"parameters":{}}');
INSERT INTO headers VALUES(3,'{"kind":"run","title":"Inspection","version":"1.2.3","station":"","simulated":false,"laboratory":{"name":"","address":"","logo":"","country":""},"inspection":{"lot":"L-1","supplier":"The supplier","customer":"Production","operator":"QA inspector","temperature":23.0,"humidity":0.45,"lot_size":null,"received":"","condition":""},"sequence_file":"","station_file":"","files":{},"source":null,"warnings":[],"options":{},"procedures":{},"parameters":{}}');
INSERT INTO headers VALUES(4,'{"kind":"evaluate","title":"Inspection","version":"1.2.3","station":"","simulated":false,"laboratory":{"name":"","address":"","logo":"","country":""},"inspection":{"lot":"","supplier":"The supplier","customer":"Production","operator":"QA inspector","temperature":23.0,"humidity":0.45,"lot_size":null,"received":"","condition":""},"sequence_file":"","station_file":"","files":{},"source":null,"warnings":[],"options":{},"procedures":{},"parameters":{}}');
INSERT INTO headers VALUES(5,'{"kind":"run","title":"Receiving","version":"0.1.0","station":"bench","simulated":true,"laboratory":{"name":"Incoming inspection","address":"","logo":"","country":"CZ"},"inspection":{"lot":"R","supplier":"Acme","customer":"","operator":"","temperature":null,"humidity":null,"lot_size":2,"received":"2026-06-01","condition":"Sound"},"sequence_file":"/bench/receiving.yaml","station_file":"/bench/bench.yaml","files":{"/bench/receiving.yaml":"name: Receiving\nrevision: C\nwarm_up: 1 h\nparameters: {tolerance: ±10 ppm}\nsteps:\n  - {name: Housing, sweep: {generator: all}, ask: {question: Is it undamaged?, expect: yes}}\n  - name: Mains current\n    sweep: {generator: all}\n    ask: {reading: Read the clamp., unit: A, U: 0.01 A, k: 2}\n    evaluate: {use: limit, limits: {min: 0.05 A, max: 0.3 A}}\n  - {name: Cable, ask: {instruction: Use the short cable.}}\n  - wait: 30 s\n  - {include: frequency.yaml, with: {limits: $tolerance}}\n  - name: Flatness\n    sweep: {generator: all, frequency: [1 kHz, 50 kHz]}\n    set: {waveform: sine, amplitude: 2 Vpp}\n    measure: {quantity: ac_voltage, readings: 3}\n    evaluate: {use: flatness, limits: ±0.5 dB}\n","/bench/frequency.yaml":"parameters: {limits: spec}\nsteps:\n  - name: F\n    sweep: {generator: all, frequency: [1 MHz]}\n    set: {amplitude: 1 Vpp}\n    settle: 2 s\n    measure: {quantity: frequency, gate: 1 s, readings: 4, blocks: 3}\n    evaluate: {use: frequency_error, limits: $limits}\n    \n","/bench/bench.yaml":"laboratory: {name: Incoming inspection, country: CZ}\nambient: {sensor: room.101, every: 20 min}\ninstruments:\n  counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, simulate: yes}\n  dmm: {driver: hp_34401a, simulate: yes}\n  room: {driver: keysight_34970a_thermocouple, simulate: yes}\n  gen1:\n    driver: agilent_33220a\n    wired_to: [counter.1, dmm]\n    simulate: {serial: R1, offset: 20 ppm, answers: {Mains current: 0.16 A}}\n"},"source":null,"warnings":[],"options":{"serials":"{}","units":"{}","start_at":"null","keep_going":"false","allow_overdue":"false"},"procedures":{"gen1":{"model":"33220A","title":"Receiving","requirements":[{"key":"1c3378eb52c6106fbf8f","title":"Housing","step":"Housing","point":"","unit":"","limits":null,"judged":true,"early_stop":false},{"key":"2827b7bf40fd34e5eb5e","title":"Mains current","step":"Mains current","point":"","unit":"A","limits":{"min":0.05,"max":0.3,"one_sided":false},"judged":true,"early_stop":false},{"key":"d40be6494b8912dd93d9","title":"Frequency error","step":"F","point":"1 MHz","unit":"1","limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"judged":true,"early_stop":false},{"key":"ea233d3568d7a3b7acdd","title":"Flatness","step":"Flatness","point":"1 kHz","unit":"dB","limits":{"min":-0.5,"max":0.5,"one_sided":false},"judged":true,"early_stop":false},{"key":"fe8b0e138cb3de20e9e6","title":"Flatness","step":"Flatness","point":"50 kHz","unit":"dB","limits":{"min":-0.5,"max":0.5,"one_sided":false},"judged":true,"early_stop":false}],"warm_up":3600.0,"revision":"C","left_out":[],"outputs_left_out":[],"scope":""}},"parameters":{"tolerance":"±20ppm"}}');
INSERT INTO headers VALUES(6,'{"kind":"evaluate","title":"Evaluation of log.txt","version":"0.1.0","station":"","simulated":false,"laboratory":{"name":"","address":"","logo":"","country":""},"inspection":{"lot":"","supplier":"","customer":"","operator":"","temperature":null,"humidity":null,"lot_size":null,"received":"","condition":""},"sequence_file":"","station_file":"","files":{},"source":{"name":"log.txt","sha256":"b20f322bbc825a17182e5fd7922af03a5e49a33590140f37aa3ff8175a6c53ee","how_read":["Read as text in UTF-8.","Each line holds one value.","There is no header, and the data begin at line 1.","The readings are in column 1; the file states no unit, so Hz is assumed.","The decimal mark is a point.","The file holds frequency: that goes with the unit.","There are 12 readings. By default, fewer than 120 readings are one block; ''readings'' sets another size.","Options: nominal=1kHz."]},"warnings":[],"options":{},"procedures":{},"parameters":{}}');
INSERT INTO headers VALUES(7,'{"kind":"budget","title":"model","version":"0.1.0","station":"","simulated":false,"laboratory":{"name":"","address":"","logo":"","country":""},"inspection":{"lot":"","supplier":"","customer":"","operator":"","temperature":null,"humidity":null,"lot_size":null,"received":"","condition":""},"sequence_file":"","station_file":"","files":{"/bench/model.yaml":"model: a / b\ninputs:\n  a: {value: 1, u: 0.1}\n  b: {value: 2, u: 0.1}\n"},"source":null,"warnings":[],"options":{},"procedures":{},"parameters":{}}');
INSERT INTO headers VALUES(8,'{"kind":"run","title":"sequence","version":"0.1.0","station":"station","simulated":true,"laboratory":{"name":"","address":"","logo":"","country":""},"inspection":{"lot":"","supplier":"","customer":"","operator":"","temperature":null,"humidity":null,"lot_size":null,"received":"","condition":""},"sequence_file":"/bench/sequence.yaml","station_file":"/bench/station.yaml","files":{"/bench/sequence.yaml":"\nsteps:\n  - name: F\n    sweep: {generator: all, frequency: [1 kHz, 1 MHz]}\n    set: {amplitude: 1 Vpp}\n    settle: 2 s\n    measure: {quantity: frequency, gate: 1 s, readings: 4, blocks: 3}\n    evaluate: {use: frequency_error, limits: ±20 ppm}\n    \n","/bench/station.yaml":"\ninstruments:\n  counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, timeout: 1 s, simulate: {}, }\n  gen1: {driver: agilent_33220a, wired_to: counter.1, timeout: 1 s, simulate: {serial: S1, }}\n"},"source":null,"warnings":[],"options":{"serials":"{}","units":"{}","start_at":"null","keep_going":"false","allow_overdue":"false"},"procedures":{"gen1":{"model":"33220A","title":"sequence","requirements":[{"key":"16c541acd8d0ac48bd04","title":"Frequency error","step":"F","point":"1 kHz","unit":"1","limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"judged":true,"early_stop":false},{"key":"bb53ba0fa1e10f6714ea","title":"Frequency error","step":"F","point":"1 MHz","unit":"1","limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"judged":true,"early_stop":false}],"warm_up":0.0,"revision":"","left_out":[],"outputs_left_out":[],"scope":""}},"parameters":{}}');
INSERT INTO instruments VALUES(1,'gen1','Maker G1','S-1','{"name":"gen1","role":"generator","driver":"any","maker":"Maker","model":"G1","serial":"S-1","firmware":"","options":"","resource":"","simulated":false,"manual":false,"traceability":[],"identified":true,"serial_read":false,"outputs":[]}','s-1');
INSERT INTO instruments VALUES(1,'counter','Maker C1','CNT-7','{"name":"counter","role":"counter","driver":"any","maker":"Maker","model":"C1","serial":"CNT-7","firmware":"","options":"","resource":"","simulated":false,"manual":false,"traceability":[["Calibrated","2026-01-15, certificate K-114"]],"identified":true,"serial_read":false,"outputs":[]}','cnt-7');
INSERT INTO instruments VALUES(2,'gen1','Maker G1','S-2','{"name":"gen1","role":"generator","driver":"any","maker":"Maker","model":"G1","serial":"S-2","firmware":"","options":"","resource":"","simulated":false,"manual":false,"traceability":[],"identified":true,"serial_read":false,"outputs":[]}','s-2');
INSERT INTO instruments VALUES(2,'counter','Maker C1','CNT-7','{"name":"counter","role":"counter","driver":"any","maker":"Maker","model":"C1","serial":"CNT-7","firmware":"","options":"","resource":"","simulated":false,"manual":false,"traceability":[["Calibrated","2026-01-15, certificate K-114"]],"identified":true,"serial_read":false,"outputs":[]}','cnt-7');
INSERT INTO instruments VALUES(3,'gen1','Maker G1','S3','{"name":"gen1","role":"generator","driver":"any","maker":"Maker","model":"G1","serial":"S3","firmware":"","options":"","resource":"","simulated":false,"manual":false,"traceability":[],"identified":true,"serial_read":false,"outputs":[]}','s3');
INSERT INTO instruments VALUES(3,'counter','Maker C1','CNT-7','{"name":"counter","role":"counter","driver":"any","maker":"Maker","model":"C1","serial":"CNT-7","firmware":"","options":"","resource":"","simulated":false,"manual":false,"traceability":[["Calibrated","2026-01-15, certificate K-114"]],"identified":true,"serial_read":false,"outputs":[]}','cnt-7');
INSERT INTO instruments VALUES(4,'counter','Maker C1','CNT-7','{"name":"counter","role":"counter","driver":"any","maker":"Maker","model":"C1","serial":"CNT-7","firmware":"","options":"","resource":"","simulated":false,"manual":false,"traceability":[["Calibrated","2026-01-15, certificate K-114"]],"identified":true,"serial_read":false,"outputs":[]}','cnt-7');
INSERT INTO instruments VALUES(5,'gen1','Agilent Technologies 33220A','R1','{"name":"gen1","role":"generator","driver":"agilent_33220a","maker":"Agilent Technologies","model":"33220A","serial":"R1","firmware":"2.07-2.06-22-2","options":"","resource":"","simulated":true,"manual":false,"traceability":[],"identified":true,"serial_read":true,"outputs":["1"]}','r1');
INSERT INTO instruments VALUES(5,'counter','HEWLETT-PACKARD 53131A','','{"name":"counter","role":"counter","driver":"agilent_53131a","maker":"HEWLETT-PACKARD","model":"53131A","serial":"","firmware":"4243","options":"0,0","resource":"","simulated":true,"manual":false,"traceability":[["Time-base error","±0.2 ppm, stated"]],"identified":true,"serial_read":false,"outputs":[]}','');
INSERT INTO instruments VALUES(5,'dmm','HEWLETT-PACKARD 34401A','','{"name":"dmm","role":"voltmeter","driver":"hp_34401a","maker":"HEWLETT-PACKARD","model":"34401A","serial":"","firmware":"11-5-2","options":"","resource":"","simulated":true,"manual":false,"traceability":[],"identified":true,"serial_read":false,"outputs":[]}','');
INSERT INTO instruments VALUES(5,'room','HEWLETT-PACKARD 34970A','','{"name":"room","role":"thermometer","driver":"keysight_34970a_thermocouple","maker":"HEWLETT-PACKARD","model":"34970A","serial":"","firmware":"13-2-2","options":"","resource":"","simulated":true,"manual":false,"traceability":[],"identified":true,"serial_read":false,"outputs":[]}','');
INSERT INTO instruments VALUES(8,'gen1','Agilent Technologies 33220A','S1','{"name":"gen1","role":"generator","driver":"agilent_33220a","maker":"Agilent Technologies","model":"33220A","serial":"S1","firmware":"2.07-2.06-22-2","options":"","resource":"","simulated":true,"manual":false,"traceability":[],"identified":true,"serial_read":true,"outputs":["1"]}','s1');
INSERT INTO instruments VALUES(8,'counter','HEWLETT-PACKARD 53131A','','{"name":"counter","role":"counter","driver":"agilent_53131a","maker":"HEWLETT-PACKARD","model":"53131A","serial":"","firmware":"4243","options":"0,0","resource":"","simulated":true,"manual":false,"traceability":[["Time-base error","±0.2 ppm, stated"]],"identified":true,"serial_read":false,"outputs":[]}','');
INSERT INTO points VALUES(1,1,0,0,0,'gen1','pass',0,hex_float('0x1.a875d10000000p+30'),'{"gen1":{"amplitude":1.0,"load":Infinity}}','{"step":"Frequency","generator":"gen1","axes":{"generator":"gen1","frequency":1000.0},"units":{"frequency":"Hz"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":""}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":3,"blocks":1,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(2,1,0,0,0,'gen1','pass',0,hex_float('0x1.a875d10c00000p+30'),'{"gen1":{"amplitude":1.0,"load":Infinity}}','{"step":"Frequency","generator":"gen1","axes":{"generator":"gen1","frequency":20000000.0},"units":{"frequency":"Hz"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":""}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":3,"blocks":1,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(3,2,0,0,0,'gen1','fail',1,hex_float('0x1.a875d10000000p+30'),'{"gen1":{"amplitude":1.0,"load":Infinity}}','{"step":"Frequency","generator":"gen1","axes":{"generator":"gen1","frequency":1000.0},"units":{"frequency":"Hz"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":""}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":3,"blocks":1,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(4,2,0,0,0,'gen1','fail',1,hex_float('0x1.a875d10c00000p+30'),'{"gen1":{"amplitude":1.0,"load":Infinity}}','{"step":"Frequency","generator":"gen1","axes":{"generator":"gen1","frequency":20000000.0},"units":{"frequency":"Hz"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":""}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":3,"blocks":1,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(5,3,0,0,0,'gen1','inconclusive',0,hex_float('0x1.a875d10000000p+30'),'{"gen1":{"amplitude":1.0,"load":Infinity}}','{"step":"Frequency","generator":"gen1","axes":{"generator":"gen1","frequency":1000.0},"units":{"frequency":"Hz"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":""}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":3,"blocks":1,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(6,3,0,0,0,'gen1','inconclusive',0,hex_float('0x1.a875d10c00000p+30'),'{"gen1":{"amplitude":1.0,"load":Infinity}}','{"step":"Frequency","generator":"gen1","axes":{"generator":"gen1","frequency":20000000.0},"units":{"frequency":"Hz"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":""}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":3,"blocks":1,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(7,4,0,0,0,'','pass',0,NULL,NULL,'{"step":"Frequency","generator":"","axes":{},"units":{"frequency":"Hz"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":""}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":3,"blocks":1,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(8,5,0,0,0,'gen1','pass',0,NULL,NULL,'{"step":"Housing","generator":"gen1","axes":{"generator":"gen1"},"units":{},"checks":[{"evaluator":"question","title":"Housing","unit":"","requirement":"1c3378eb52c6106fbf8f"}],"quantity":"","unit":"","meter":"","readings":0,"blocks":0,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(9,5,0,0,1,'gen1','pass',0,NULL,NULL,'{"step":"Mains current","generator":"gen1","axes":{"generator":"gen1"},"units":{},"checks":[{"evaluator":"limit","title":"Mains current","unit":"A","requirement":"2827b7bf40fd34e5eb5e"}],"quantity":"reading","unit":"A","meter":"","readings":0,"blocks":0,"duration":0.0,"round":0,"origin":1,"marks":{}}');
INSERT INTO points VALUES(10,5,0,0,2,'gen1','none',0,NULL,NULL,'{"step":"Cable","generator":"gen1","axes":{"generator":"gen1"},"units":{},"checks":[],"quantity":"","unit":"","meter":"","readings":0,"blocks":0,"duration":0.0,"round":0,"origin":2,"marks":{}}');
INSERT INTO points VALUES(11,5,0,0,3,'gen1','none',0,NULL,NULL,'{"step":"Step 4","generator":"gen1","axes":{"generator":"gen1"},"units":{},"checks":[],"quantity":"","unit":"","meter":"","readings":0,"blocks":0,"duration":30.0,"round":0,"origin":3,"marks":{}}');
INSERT INTO points VALUES(12,5,0,0,4,'gen1','inconclusive',0,hex_float('0x1.acb4710132b5fp+30'),'{"gen1":{"waveform":"sine","frequency":1000000.0,"load":50.0,"amplitude":1.0,"offset":0.0},"counter":{"gate":1.0,"impedance":50.0,"coupling":"ac","attenuation":1.0,"filter":false,"level":0.0}}','{"step":"F","generator":"gen1","axes":{"generator":"gen1","frequency":1000000.0},"units":{"gate":"s","impedance":"ohm","coupling":"","attenuation":"","filter":"","level":"V","waveform":"","frequency":"Hz","load":"ohm","amplitude":"Vpp","offset":"V"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":"d40be6494b8912dd93d9"}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":4,"blocks":3,"duration":14.0,"round":0,"origin":4,"marks":{}}');
INSERT INTO points VALUES(13,5,0,0,5,'gen1','pass',0,hex_float('0x1.acb4713a6fd02p+30'),'{"gen1":{"waveform":"sine","frequency":1000.0,"load":Infinity,"amplitude":2.0,"offset":0.0},"dmm":{"range":1.0,"bandwidth":20.0}}','{"step":"Flatness","generator":"gen1","axes":{"generator":"gen1","frequency":1000.0},"units":{"range":"V","bandwidth":"Hz","waveform":"","frequency":"Hz","load":"ohm","amplitude":"Vpp","offset":"V"},"checks":[{"evaluator":"flatness","title":"Flatness","unit":"dB","requirement":"ea233d3568d7a3b7acdd"}],"quantity":"ac_voltage","unit":"Vrms","meter":"dmm","readings":3,"blocks":1,"duration":3.0,"round":0,"origin":5,"marks":{}}');
INSERT INTO points VALUES(14,5,0,0,6,'gen1','pass',0,hex_float('0x1.acb471467293fp+30'),'{"gen1":{"waveform":"sine","frequency":50000.0,"load":Infinity,"amplitude":2.0,"offset":0.0},"dmm":{"range":1.0,"bandwidth":20.0}}','{"step":"Flatness","generator":"gen1","axes":{"generator":"gen1","frequency":50000.0},"units":{"range":"V","bandwidth":"Hz","waveform":"","frequency":"Hz","load":"ohm","amplitude":"Vpp","offset":"V"},"checks":[{"evaluator":"flatness","title":"Flatness","unit":"dB","requirement":"fe8b0e138cb3de20e9e6"}],"quantity":"ac_voltage","unit":"Vrms","meter":"dmm","readings":3,"blocks":1,"duration":3.0,"round":0,"origin":6,"marks":{}}');
INSERT INTO points VALUES(15,6,0,0,0,'','none',0,NULL,NULL,'{"step":"log.txt","generator":"","axes":{"frequency":1000.0},"units":{"frequency":"Hz"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":""}],"quantity":"frequency","unit":"Hz","meter":"","readings":12,"blocks":1,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(16,7,0,0,0,'','none',0,NULL,NULL,'{"step":"model","generator":"","axes":{},"units":{},"checks":[{"evaluator":"model","title":"model","unit":"","requirement":""}],"quantity":"","unit":"","meter":"","readings":0,"blocks":0,"duration":0.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(17,8,0,0,0,'gen1','pass',0,hex_float('0x1.acb43850fdea7p+30'),'{"gen1":{"waveform":"sine","frequency":1000.0,"load":Infinity,"amplitude":1.0,"offset":0.0},"counter":{"gate":1.0,"impedance":1000000.0,"coupling":"ac","attenuation":1.0,"filter":true,"level":0.0}}','{"step":"F","generator":"gen1","axes":{"generator":"gen1","frequency":1000.0},"units":{"gate":"s","impedance":"ohm","coupling":"","attenuation":"","filter":"","level":"V","waveform":"","frequency":"Hz","load":"ohm","amplitude":"Vpp","offset":"V"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":"16c541acd8d0ac48bd04"}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":4,"blocks":3,"duration":14.0,"round":0,"origin":0,"marks":{}}');
INSERT INTO points VALUES(18,8,0,0,1,'gen1',NULL,0,hex_float('0x1.acb43889abab0p+30'),'{"gen1":{"waveform":"sine","frequency":1000000.0,"load":50.0,"amplitude":1.0,"offset":0.0},"counter":{"gate":1.0,"impedance":50.0,"coupling":"ac","attenuation":1.0,"filter":false,"level":0.0}}','{"step":"F","generator":"gen1","axes":{"generator":"gen1","frequency":1000000.0},"units":{"gate":"s","impedance":"ohm","coupling":"","attenuation":"","filter":"","level":"V","waveform":"","frequency":"Hz","load":"ohm","amplitude":"Vpp","offset":"V"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1","requirement":"bb53ba0fa1e10f6714ea"}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":4,"blocks":3,"duration":14.0,"round":0,"origin":1,"marks":{}}');
INSERT INTO blocks VALUES(1,1,1,'superseded',NULL);
INSERT INTO blocks VALUES(2,1,1,'done','[{"code":"slow","message":"It was slow.","kind":"warning","voids_limits":false}]');
INSERT INTO blocks VALUES(3,2,1,'done',NULL);
INSERT INTO blocks VALUES(4,3,1,'done',NULL);
INSERT INTO blocks VALUES(5,4,1,'done',NULL);
INSERT INTO blocks VALUES(6,5,1,'done',NULL);
INSERT INTO blocks VALUES(7,6,1,'done',NULL);
INSERT INTO blocks VALUES(8,12,1,'done',NULL);
INSERT INTO blocks VALUES(9,12,2,'done',NULL);
INSERT INTO blocks VALUES(10,12,3,'done',NULL);
INSERT INTO blocks VALUES(11,13,1,'done',NULL);
INSERT INTO blocks VALUES(12,14,1,'done',NULL);
INSERT INTO blocks VALUES(13,17,1,'done','[{"code":"not_warm","message":"The 33220A''s warm-up of 1 h 0 min is not known to have passed. Raise ''warm_up'', or say with --warm-since how long the bench has been on.","kind":"departure","voids_limits":true},{"code":"not_warm","message":"The 53131A''s warm-up of 30 min 0 s is not known to have passed. Raise ''warm_up'', or say with --warm-since how long the bench has been on.","kind":"departure","voids_limits":false}]');
INSERT INTO blocks VALUES(14,17,2,'done',NULL);
INSERT INTO blocks VALUES(15,17,3,'done',NULL);
INSERT INTO blocks VALUES(16,18,1,'done','[{"code":"not_warm","message":"The 33220A''s warm-up of 1 h 0 min is not known to have passed. Raise ''warm_up'', or say with --warm-since how long the bench has been on.","kind":"departure","voids_limits":true},{"code":"not_warm","message":"The 53131A''s warm-up of 30 min 0 s is not known to have passed. Raise ''warm_up'', or say with --warm-since how long the bench has been on.","kind":"departure","voids_limits":false}]');
INSERT INTO blocks VALUES(17,18,2,'open',NULL);
INSERT INTO readings VALUES(1,1,hex_float('0x1.a875d10400000p+30'),hex_float('0x1.0000000000000p+0'),hex_float('0x1.f440000000000p+9'));
INSERT INTO readings VALUES(2,1,hex_float('0x1.a875d10800000p+30'),hex_float('0x1.0000000000000p+0'),hex_float('0x1.f40020c49ba5ep+9'));
INSERT INTO readings VALUES(2,2,hex_float('0x1.a875d10c00000p+30'),hex_float('0x1.0000000000000p+1'),hex_float('0x1.f4004189374bcp+9'));
INSERT INTO readings VALUES(3,1,hex_float('0x1.a875d11000000p+30'),hex_float('0x1.0000000000000p+0'),hex_float('0x1.8000000000000p+2'));
INSERT INTO readings VALUES(4,1,hex_float('0x1.a875d10400000p+30'),hex_float('0x1.0000000000000p+0'),hex_float('0x1.f40020c49ba5ep+9'));
INSERT INTO readings VALUES(4,2,hex_float('0x1.a875d10800000p+30'),hex_float('0x1.0000000000000p+1'),hex_float('0x1.f400624dd2f1bp+9'));
INSERT INTO readings VALUES(4,3,hex_float('0x1.a875d10c00000p+30'),hex_float('0x1.8000000000000p+1'),hex_float('0x1.f4004189374bcp+9'));
INSERT INTO readings VALUES(5,1,hex_float('0x1.a875d11000000p+30'),hex_float('0x1.0000000000000p+0'),hex_float('0x1.f40020c49ba5ep+9'));
INSERT INTO readings VALUES(5,2,hex_float('0x1.a875d11400000p+30'),hex_float('0x1.0000000000000p+1'),hex_float('0x1.f400624dd2f1bp+9'));
INSERT INTO readings VALUES(5,3,hex_float('0x1.a875d11800000p+30'),hex_float('0x1.8000000000000p+1'),hex_float('0x1.f4004189374bcp+9'));
INSERT INTO readings VALUES(6,1,hex_float('0x1.a875d10400000p+30'),hex_float('0x1.0000000000000p+0'),hex_float('0x1.f40020c49ba5ep+9'));
INSERT INTO readings VALUES(6,2,hex_float('0x1.a875d10800000p+30'),hex_float('0x1.0000000000000p+1'),hex_float('0x1.f400624dd2f1bp+9'));
INSERT INTO readings VALUES(6,3,hex_float('0x1.a875d10c00000p+30'),hex_float('0x1.8000000000000p+1'),hex_float('0x1.f4004189374bcp+9'));
INSERT INTO readings VALUES(7,1,hex_float('0x1.a875d11000000p+30'),hex_float('0x1.0000000000000p+0'),hex_float('0x1.f40020c49ba5ep+9'));
INSERT INTO readings VALUES(7,2,hex_float('0x1.a875d11400000p+30'),hex_float('0x1.0000000000000p+1'),hex_float('0x1.f400624dd2f1bp+9'));
INSERT INTO readings VALUES(7,3,hex_float('0x1.a875d11800000p+30'),hex_float('0x1.8000000000000p+1'),hex_float('0x1.f4004189374bcp+9'));
INSERT INTO readings VALUES(8,1,hex_float('0x1.acb4710dd7101p+30'),hex_float('0x1.948b439581000p+1'),hex_float('0x1.e84a7fac5c140p+19'));
INSERT INTO readings VALUES(8,2,hex_float('0x1.acb47111d7932p+30'),hex_float('0x1.0a4dd2f1aa000p+2'),hex_float('0x1.e84a7ff32378bp+19'));
INSERT INTO readings VALUES(8,3,hex_float('0x1.acb47115d8164p+30'),hex_float('0x1.4a56041893800p+2'),hex_float('0x1.e84a7fc91d14ep+19'));
INSERT INTO readings VALUES(8,4,hex_float('0x1.acb47119d8995p+30'),hex_float('0x1.8a5e353f7d000p+2'),hex_float('0x1.e84a7fc836651p+19'));
INSERT INTO readings VALUES(9,1,hex_float('0x1.acb4711dd91c6p+30'),hex_float('0x1.ca66666666800p+2'),hex_float('0x1.e84a7fc9081c3p+19'));
INSERT INTO readings VALUES(9,2,hex_float('0x1.acb47121d99f7p+30'),hex_float('0x1.05374bc6a8000p+3'),hex_float('0x1.e84a7ff43419ep+19'));
INSERT INTO readings VALUES(9,3,hex_float('0x1.acb47125da228p+30'),hex_float('0x1.253b645a1cc00p+3'),hex_float('0x1.e84a804f0d845p+19'));
INSERT INTO readings VALUES(9,4,hex_float('0x1.acb47129daa59p+30'),hex_float('0x1.453f7ced91800p+3'),hex_float('0x1.e84a803ad18d2p+19'));
INSERT INTO readings VALUES(10,1,hex_float('0x1.acb4712ddb28ap+30'),hex_float('0x1.6543958106400p+3'),hex_float('0x1.e84a7fe1da7b1p+19'));
INSERT INTO readings VALUES(10,2,hex_float('0x1.acb47131dbaa7p+30'),hex_float('0x1.8547a39820300p+3'),hex_float('0x1.e84a7fe83e426p+19'));
INSERT INTO readings VALUES(10,3,hex_float('0x1.acb47135dc2aep+30'),hex_float('0x1.a54ba74db7500p+3'),hex_float('0x1.e84a7fc2f837bp+19'));
INSERT INTO readings VALUES(10,4,hex_float('0x1.acb47139dcaa1p+30'),hex_float('0x1.c54fa0bc5ee00p+3'),hex_float('0x1.e84a7feb5b2d5p+19'));
INSERT INTO readings VALUES(11,1,hex_float('0x1.acb4713e6fd02p+30'),hex_float('0x1.0000000000000p+0'),hex_float('0x1.6a009d117bdbfp-1'));
INSERT INTO readings VALUES(11,2,hex_float('0x1.acb471426fd02p+30'),hex_float('0x1.0000000000000p+1'),hex_float('0x1.6a01119a53a03p-1'));
INSERT INTO readings VALUES(11,3,hex_float('0x1.acb471466fd02p+30'),hex_float('0x1.8000000000000p+1'),hex_float('0x1.6a024f546ad52p-1'));
INSERT INTO readings VALUES(12,1,hex_float('0x1.acb4714a7293fp+30'),hex_float('0x1.0000000000000p+0'),hex_float('0x1.6a0109d1763b0p-1'));
INSERT INTO readings VALUES(12,2,hex_float('0x1.acb4714e7293fp+30'),hex_float('0x1.0000000000000p+1'),hex_float('0x1.6a00137ec082fp-1'));
INSERT INTO readings VALUES(12,3,hex_float('0x1.acb471527293fp+30'),hex_float('0x1.8000000000000p+1'),hex_float('0x1.6a00cceabb059p-1'));
INSERT INTO readings VALUES(13,1,hex_float('0x1.acb4385d017ffp+30'),hex_float('0x1.8072b020c49bap+1'),hex_float('0x1.f400415beae26p+9'));
INSERT INTO readings VALUES(13,2,hex_float('0x1.acb43861038c4p+30'),hex_float('0x1.005a1cac08312p+2'),hex_float('0x1.f40040a434fe1p+9'));
INSERT INTO readings VALUES(13,3,hex_float('0x1.acb4386505988p+30'),hex_float('0x1.407ae147ae147p+2'),hex_float('0x1.f40041164ac52p+9'));
INSERT INTO readings VALUES(13,4,hex_float('0x1.acb4386907a4dp+30'),hex_float('0x1.809ba5e353f7cp+2'),hex_float('0x1.f40041c094b02p+9'));
INSERT INTO readings VALUES(14,1,hex_float('0x1.acb4386d09b11p+30'),hex_float('0x1.c0bc6a7ef9db1p+2'),hex_float('0x1.f4004066219d1p+9'));
INSERT INTO readings VALUES(14,2,hex_float('0x1.acb438710bbd6p+30'),hex_float('0x1.006e978d4fdf4p+3'),hex_float('0x1.f40040b425362p+9'));
INSERT INTO readings VALUES(14,3,hex_float('0x1.acb438750dc9bp+30'),hex_float('0x1.207ef9db22d0fp+3'),hex_float('0x1.f40040e1719f8p+9'));
INSERT INTO readings VALUES(14,4,hex_float('0x1.acb438790fd5fp+30'),hex_float('0x1.408f5c28f5c2ap+3'),hex_float('0x1.f4003fffca502p+9'));
INSERT INTO readings VALUES(15,1,hex_float('0x1.acb4387d11e24p+30'),hex_float('0x1.609fbe76c8b45p+3'),hex_float('0x1.f40041794713cp+9'));
INSERT INTO readings VALUES(15,2,hex_float('0x1.acb43881146c6p+30'),hex_float('0x1.80b40f66a550ap+3'),hex_float('0x1.f40040b34e768p+9'));
INSERT INTO readings VALUES(15,3,hex_float('0x1.acb438851678ap+30'),hex_float('0x1.a0c471b478425p+3'),hex_float('0x1.f400404717ec8p+9'));
INSERT INTO readings VALUES(15,4,hex_float('0x1.acb438891884fp+30'),hex_float('0x1.c0d4d4024b340p+3'),hex_float('0x1.f4003fb7a5f42p+9'));
INSERT INTO readings VALUES(16,1,hex_float('0x1.acb43895ac2e2p+30'),hex_float('0x1.8010624dd2f1cp+1'),hex_float('0x1.e8483e4c83665p+19'));
INSERT INTO readings VALUES(16,2,hex_float('0x1.acb43899acb13p+30'),hex_float('0x1.0010624dd2f1ap+2'),hex_float('0x1.e8483e91e646fp+19'));
INSERT INTO readings VALUES(16,3,hex_float('0x1.acb4389dad344p+30'),hex_float('0x1.40189374bc6a6p+2'),hex_float('0x1.e8483e667b5f2p+19'));
INSERT INTO readings VALUES(16,4,hex_float('0x1.acb438a1adb75p+30'),hex_float('0x1.8020c49ba5e32p+2'),hex_float('0x1.e8483e3f7ced9p+19'));
INSERT INTO readings VALUES(17,1,hex_float('0x1.acb438a5ae3a6p+30'),hex_float('0x1.c028f5c28f5bep+2'),hex_float('0x1.e8483de43aa7ap+19'));
INSERT INTO recorded VALUES(7,X'00000000000000000000000000000040',X'000000000000f03f0000000000000040',X'05000000000000000500000000000000',X'0000000002000000',X'01000000000000000300000000000000',X'0000000000000000000000000000f03f',X'00000000000000400000000000000840');
INSERT INTO recorded VALUES(15,NULL,X'0000000000408f405eba490c02408f40bc74931804408f401b2fdd2406408f4079e9263108408f400000000000408f405eba490c02408f40bc74931804408f401b2fdd2406408f4079e9263108408f400000000000408f405eba490c02408f40',X'0c00000000000000',NULL,NULL,NULL,NULL);
INSERT INTO results VALUES(1,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"pass","unit":"1","reading_count":0,"value":-0.000010354,"standard_uncertainty":1.16e-7,"dof":null,"k":2.0,"coverage":0.9545,"expanded_uncertainty":2.32e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"pass","statement":"pass","acceptance_limits":{"min":-0.000019768,"max":0.000019768,"one_sided":false},"probability_of_conformance":1.0,"test_uncertainty_ratio":86.20689655172414},"warnings":[],"budget":[{"source":"time base","type":"B","standard_uncertainty":1.16e-7,"sensitivity":1.0,"contribution":1.16e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1.","details":[],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb4384683b73p+30'),'{"counts":[],"on_for":3600.0,"blocks":0,"stopped":"","notices":[],"answer":null}');
INSERT INTO results VALUES(2,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"pass","unit":"1","reading_count":0,"value":-0.000010354,"standard_uncertainty":1.16e-7,"dof":null,"k":2.0,"coverage":0.9545,"expanded_uncertainty":2.32e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"pass","statement":"pass","acceptance_limits":{"min":-0.000019768,"max":0.000019768,"one_sided":false},"probability_of_conformance":1.0,"test_uncertainty_ratio":86.20689655172414},"warnings":[],"budget":[{"source":"time base","type":"B","standard_uncertainty":1.16e-7,"sensitivity":1.0,"contribution":1.16e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1.","details":[],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb4384684dd4p+30'),NULL);
INSERT INTO results VALUES(3,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"fail","unit":"1","reading_count":0,"value":0.000035,"standard_uncertainty":1.16e-7,"dof":null,"k":2.0,"coverage":0.9545,"expanded_uncertainty":2.32e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"fail","statement":"fail","acceptance_limits":{"min":-0.000019768,"max":0.000019768,"one_sided":false},"probability_of_conformance":0.0,"test_uncertainty_ratio":86.20689655172414},"warnings":[],"budget":[{"source":"time base","type":"B","standard_uncertainty":1.16e-7,"sensitivity":1.0,"contribution":1.16e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1.","details":[],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb43846a290fp+30'),NULL);
INSERT INTO results VALUES(4,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"fail","unit":"1","reading_count":0,"value":0.000035,"standard_uncertainty":1.16e-7,"dof":null,"k":2.0,"coverage":0.9545,"expanded_uncertainty":2.32e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"fail","statement":"fail","acceptance_limits":{"min":-0.000019768,"max":0.000019768,"one_sided":false},"probability_of_conformance":0.0,"test_uncertainty_ratio":86.20689655172414},"warnings":[],"budget":[{"source":"time base","type":"B","standard_uncertainty":1.16e-7,"sensitivity":1.0,"contribution":1.16e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1.","details":[],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb43846a3654p+30'),NULL);
INSERT INTO results VALUES(5,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"inconclusive","unit":"1","reading_count":0,"value":0.0000199,"standard_uncertainty":1.16e-7,"dof":null,"k":2.0,"coverage":0.9545,"expanded_uncertainty":2.32e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"inconclusive","statement":"inconclusive","acceptance_limits":{"min":-0.000019768,"max":0.000019768,"one_sided":false},"probability_of_conformance":0.8056752159708482,"test_uncertainty_ratio":86.20689655172414},"warnings":[],"budget":[{"source":"time base","type":"B","standard_uncertainty":1.16e-7,"sensitivity":1.0,"contribution":1.16e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1.","details":[],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb43846c7704p+30'),NULL);
INSERT INTO results VALUES(6,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"inconclusive","unit":"1","reading_count":0,"value":0.0000199,"standard_uncertainty":1.16e-7,"dof":null,"k":2.0,"coverage":0.9545,"expanded_uncertainty":2.32e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"inconclusive","statement":"inconclusive","acceptance_limits":{"min":-0.000019768,"max":0.000019768,"one_sided":false},"probability_of_conformance":0.8056752159708482,"test_uncertainty_ratio":86.20689655172414},"warnings":[],"budget":[{"source":"time base","type":"B","standard_uncertainty":1.16e-7,"sensitivity":1.0,"contribution":1.16e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1.","details":[],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb43846c8a70p+30'),NULL);
INSERT INTO results VALUES(7,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"pass","unit":"1","reading_count":0,"value":-0.000010354,"standard_uncertainty":1.16e-7,"dof":null,"k":2.0,"coverage":0.9545,"expanded_uncertainty":2.32e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"pass","statement":"pass","acceptance_limits":{"min":-0.000019768,"max":0.000019768,"one_sided":false},"probability_of_conformance":1.0,"test_uncertainty_ratio":86.20689655172414},"warnings":[],"budget":[{"source":"time base","type":"B","standard_uncertainty":1.16e-7,"sensitivity":1.0,"contribution":1.16e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1.","details":[],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb43846fd04dp+30'),NULL);
INSERT INTO results VALUES(8,'[{"evaluator":"question","title":"Housing","verdict":"pass","unit":"","reading_count":0,"value":null,"standard_uncertainty":null,"dof":null,"k":null,"coverage":null,"expanded_uncertainty":null,"interval":null,"limits":null,"limits_source":"","decision":null,"warnings":[],"budget":[],"correlations":[],"method":"","details":[["Question","Is it undamaged?"],["Answer","yes"],["Expected","yes"],["Answered by","the simulated operator, 2026-12-24 12:20:34 UTC"]],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb4384c706fep+30'),'{"counts":[],"on_for":null,"blocks":0,"stopped":"","notices":[],"answer":{"request":"Is it undamaged?","text":"yes","by":"the simulated operator","time":1798114834.1558223}}');
INSERT INTO results VALUES(9,'[{"evaluator":"limit","title":"Mains current","verdict":"pass","unit":"A","reading_count":1,"value":0.16,"standard_uncertainty":0.005,"dof":null,"k":2.0,"coverage":0.9545,"expanded_uncertainty":0.01,"interval":null,"limits":{"min":0.05,"max":0.3,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"pass","statement":"pass","acceptance_limits":{"min":0.060000000000000005,"max":0.29,"one_sided":false},"probability_of_conformance":1.0,"test_uncertainty_ratio":12.5},"warnings":[],"budget":[{"source":"reading","type":"B","standard_uncertainty":0.0,"sensitivity":1.0,"contribution":0.0,"dof":null,"distribution":"normal","unit":"A","value":0.16},{"source":"stated uncertainty","type":"B","standard_uncertainty":0.005,"sensitivity":1.0,"contribution":0.005,"dof":null,"distribution":"normal","unit":"A","value":0.0}],"correlations":[],"method":"One reading: its uncertainty is what is stated for the meter, noise included.","details":[["Request","Read the clamp."],["Typed reading","160 mA"],["Answered by","the simulated operator, 2026-12-24 12:20:34 UTC"]],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb4384c73b90p+30'),'{"counts":[],"on_for":null,"blocks":0,"stopped":"","notices":[],"answer":{"request":"Read the clamp.","text":"160 mA","by":"the simulated operator","time":1798114834.1558223}}');
INSERT INTO results VALUES(10,'[]',hex_float('0x1.acb4384c74a83p+30'),NULL);
INSERT INTO results VALUES(11,'[]',hex_float('0x1.acb4384cae6a4p+30'),'{"counts":[],"on_for":3630.0,"blocks":0,"stopped":"","notices":[],"answer":null}');
INSERT INTO results VALUES(12,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"inconclusive","unit":"1","reading_count":12,"value":0.000019997236666618847,"standard_uncertainty":1.1550055900993808e-7,"dof":8470490.259782253,"k":2.000002739042895,"coverage":0.9545,"expanded_uncertainty":2.310014343808617e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"inconclusive","statement":"inconclusive","acceptance_limits":{"min":-0.00001976899856561914,"max":0.00001976899856561914,"one_sided":false},"probability_of_conformance":0.5095437228776523,"test_uncertainty_ratio":86.57954896948894},"warnings":[{"code":"cannot_decide","message":"The result is too close to a limit for its uncertainty: U is 0.23 ppm, a test uncertainty ratio of 87:1. The largest contribution is ''time base'', with 100 % of the variance. A better frequency reference would make it smaller.","kind":"warning","voids_limits":false}],"budget":[{"source":"scatter of 3 block means","type":"A","standard_uncertainty":0.002546035461321618,"sensitivity":1e-6,"contribution":2.546035461321618e-9,"dof":2.0,"distribution":"normal","unit":"Hz","value":1000019.9972366666},{"source":"time base","type":"B","standard_uncertainty":1.1547005383792515e-7,"sensitivity":1.0000199972366666,"contribution":1.1547236291991965e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter resolution","type":"B","standard_uncertainty":1.5346627658915922e-11,"sensitivity":1.0000199972366666,"contribution":1.534693454906125e-11,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter systematic error","type":"B","standard_uncertainty":1.7320508075688773e-10,"sensitivity":1.0000199972366666,"contribution":1.7320854437987947e-10,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1. The mean holds for the time of the measurement. Type A is from the scatter named in the budget, type B from the meter''s figures.","details":[["Nominal frequency","1 MHz"],["Mean frequency","1.00001999724 MHz"]],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb4384dcd09ap+30'),'{"counts":[],"on_for":3630.1437,"blocks":0,"stopped":"","notices":[],"answer":null}');
INSERT INTO results VALUES(13,'[{"evaluator":"flatness","title":"Flatness","verdict":"pass","unit":"dB","reading_count":3,"value":0.0,"standard_uncertainty":0.0072646688893323146,"dof":546661988.3474214,"k":2.0000024484728276,"coverage":0.9545,"expanded_uncertainty":0.014529355566009006,"interval":null,"limits":{"min":-0.5,"max":0.5,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"pass","statement":"pass","acceptance_limits":{"min":-0.485470644433991,"max":0.485470644433991,"one_sided":false},"probability_of_conformance":1.0,"test_uncertainty_ratio":34.413088572884476},"warnings":[{"code":"unconfirmed_figure","message":"The figures used for the 34401A''s accuracy have not been confirmed against the maker''s data sheet. Compare them with your copy before relying on this result.","kind":"warning","voids_limits":false}],"budget":[{"source":"scatter of 3 readings","type":"A","standard_uncertainty":3.8673781960301405e-6,"sensitivity":12.2848387736637,"contribution":0.00004751011761501265,"dof":2.0,"distribution":"normal","unit":"Vrms","value":0.7070414026666666},{"source":"voltmeter accuracy","type":"B","standard_uncertainty":0.00041813140725157407,"sensitivity":12.2848387736637,"contribution":0.0051366769242907045,"dof":null,"distribution":"rectangular","unit":"Vrms","value":0.0},{"source":"scatter of 3 readings at the reference","type":"A","standard_uncertainty":3.8673781960301405e-6,"sensitivity":-12.2848387736637,"contribution":0.00004751011761501265,"dof":2.0,"distribution":"normal","unit":"Vrms","value":0.7070414026666666},{"source":"voltmeter accuracy at the reference","type":"B","standard_uncertainty":0.00041813140725157407,"sensitivity":-12.2848387736637,"contribution":0.0051366769242907045,"dof":null,"distribution":"rectangular","unit":"Vrms","value":0.0}],"correlations":[],"method":"y = 20 log(level / level at 1 kHz). What scales all readings alike cancels. The meter''s other errors count twice, as its data sheet does not promise that they are the same at two frequencies.","details":[["Level","707.041 mVrms"],["At 1 kHz","707.041 mVrms"]],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb4384dee4fap+30'),'{"counts":[],"on_for":3644.4533701995006,"blocks":0,"stopped":"","notices":[],"answer":null}');
INSERT INTO results VALUES(14,'[{"evaluator":"flatness","title":"Flatness","verdict":"pass","unit":"dB","reading_count":3,"value":-0.00006489695073313539,"standard_uncertainty":0.010856368423685746,"dof":4929480717.442049,"k":2.0000024444067575,"coverage":0.9545,"expanded_uncertainty":0.021712763384751827,"interval":null,"limits":{"min":-0.5,"max":0.5,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"pass","statement":"pass","acceptance_limits":{"min":-0.4782872366152482,"max":0.4782872366152482,"one_sided":false},"probability_of_conformance":1.0,"test_uncertainty_ratio":23.02793021505194},"warnings":[{"code":"unconfirmed_figure","message":"The figures used for the 34401A''s accuracy have not been confirmed against the maker''s data sheet. Compare them with your copy before relying on this result.","kind":"warning","voids_limits":false}],"budget":[{"source":"scatter of 3 readings","type":"A","standard_uncertainty":2.207577631705788e-6,"sensitivity":12.284930560640996,"contribution":0.00002711993791272991,"dof":2.0,"distribution":"normal","unit":"Vrms","value":0.70703612},{"source":"voltmeter accuracy","type":"B","standard_uncertainty":0.0007785241276453592,"sensitivity":12.284930560640996,"contribution":0.009564114847906844,"dof":null,"distribution":"rectangular","unit":"Vrms","value":0.0},{"source":"scatter of 3 readings at the reference","type":"A","standard_uncertainty":3.8673781960301405e-6,"sensitivity":-12.2848387736637,"contribution":0.00004751011761501265,"dof":2.0,"distribution":"normal","unit":"Vrms","value":0.7070414026666666},{"source":"voltmeter accuracy at the reference","type":"B","standard_uncertainty":0.00041813140725157407,"sensitivity":-12.2848387736637,"contribution":0.0051366769242907045,"dof":null,"distribution":"rectangular","unit":"Vrms","value":0.0}],"correlations":[],"method":"y = 20 log(level / level at 1 kHz). What scales all readings alike cancels. The meter''s other errors count twice, as its data sheet does not promise that they are the same at two frequencies.","details":[["Level","707.036 mVrms"],["At 1 kHz","707.041 mVrms"]],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb4384dee850p+30'),'{"counts":[],"on_for":3647.4560701995006,"blocks":0,"stopped":"","notices":[],"answer":null}');
INSERT INTO results VALUES(15,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"none","unit":"1","reading_count":12,"value":1.7500000000154615e-6,"standard_uncertainty":4.2861651999834364e-7,"dof":11.0,"k":2.254866003713122,"coverage":0.9545,"expanded_uncertainty":9.664728195740905e-7,"interval":null,"limits":null,"limits_source":"","decision":null,"warnings":[{"code":"unknown_meter","message":"Nothing is known of the meter''s own error, so the uncertainty holds only the scatter of the readings and cannot support a verdict. Name the meter (counter=..., voltmeter=... or scope=...), or state its error (timebase_error=..., or meter_error=... for the evaluator ''limit'').","kind":"doubt","voids_limits":false}],"budget":[{"source":"scatter of 12 readings","type":"A","standard_uncertainty":0.00042861651999834364,"sensitivity":0.001,"contribution":4.2861651999834364e-7,"dof":11.0,"distribution":"normal","unit":"Hz","value":1000.00175}],"correlations":[],"method":"y = mean / nominal − 1. The mean holds for the time of the measurement. Type A is from the scatter named in the budget, type B from the meter''s figures.","details":[["Nominal frequency","1 kHz"],["Mean frequency","1.00000175 kHz"]],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb4384fb33fdp+30'),NULL);
INSERT INTO results VALUES(16,'[{"evaluator":"model","title":"model","verdict":"none","unit":"","reading_count":0,"value":0.5,"standard_uncertainty":0.05590169943749475,"dof":null,"k":2.0,"coverage":0.9545,"expanded_uncertainty":0.1118033988749895,"interval":null,"limits":null,"limits_source":"","decision":null,"warnings":[],"budget":[{"source":"a","type":"B","standard_uncertainty":0.1,"sensitivity":0.5,"contribution":0.05,"dof":null,"distribution":"normal","unit":"","value":1.0},{"source":"b","type":"B","standard_uncertainty":0.1,"sensitivity":-0.25,"contribution":0.025,"dof":null,"distribution":"normal","unit":"","value":2.0}],"correlations":[],"method":"y = a / b, propagated to first order (GUM 5).","details":[],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb4384fdfe08p+30'),NULL);
INSERT INTO results VALUES(17,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"pass","unit":"1","reading_count":12,"value":1.9759916666544086e-6,"standard_uncertainty":1.1568489606266409e-7,"dof":145730.87636174372,"k":2.0000195991110066,"coverage":0.9545,"expanded_uncertainty":2.313720594464479e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"pass","statement":"pass","acceptance_limits":{"min":-0.000019768627940553553,"max":0.000019768627940553553,"one_sided":false},"probability_of_conformance":1.0,"test_uncertainty_ratio":86.44086087079624},"warnings":[{"code":"not_warm","message":"The 33220A''s warm-up of 1 h 0 min is not known to have passed. Raise ''warm_up'', or say with --warm-since how long the bench has been on.","kind":"departure","voids_limits":true},{"code":"not_warm","message":"The 53131A''s warm-up of 30 min 0 s is not known to have passed. Raise ''warm_up'', or say with --warm-since how long the bench has been on.","kind":"departure","voids_limits":false}],"budget":[{"source":"scatter of 3 block means","type":"A","standard_uncertainty":7.041193274820524e-6,"sensitivity":0.001,"contribution":7.041193274820524e-9,"dof":2.0,"distribution":"normal","unit":"Hz","value":1000.0019759916667},{"source":"time base","type":"B","standard_uncertainty":1.1547005383792515e-7,"sensitivity":1.0000019759916667,"contribution":1.1547028200578929e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter resolution","type":"B","standard_uncertainty":2.7343701217098706e-11,"sensitivity":1.0000019759916667,"contribution":2.7343755248024448e-11,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter systematic error","type":"B","standard_uncertainty":1.7320508075688773e-10,"sensitivity":1.0000019759916667,"contribution":1.7320542300868394e-10,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1. The mean holds for the time of the measurement. Type A is from the scatter named in the budget, type B from the meter''s figures.","details":[["Nominal frequency","1 kHz"],["Mean frequency","1.00000197599 kHz"]],"plots":[],"monte_carlo":null,"upper_bound":null}]',hex_float('0x1.acb438505f0d8p+30'),'{"counts":[],"on_for":0.2472,"blocks":0,"stopped":"","notices":[],"answer":null}');
INSERT INTO events VALUES(1,1,hex_float('0x1.a875d10c00000p+30'),'info','note','About a point.',1);
INSERT INTO events VALUES(2,5,hex_float('0x1.acb438489f8fep+30'),'info','started','Run 20261224-122034-5395e9 started.',NULL);
INSERT INTO events VALUES(3,5,hex_float('0x1.acb438489f8fep+30'),'info','operator','gen1 (33220A, R1): Is it undamaged? Answer of the simulated operator: yes.',8);
INSERT INTO events VALUES(4,5,hex_float('0x1.acb438489f8fep+30'),'info','operator','gen1 (33220A, R1): Read the clamp. (A) Answer of the simulated operator: 160 mA.',9);
INSERT INTO events VALUES(5,5,hex_float('0x1.acb438489f8fep+30'),'info','operator','Use the short cable. Confirmed by the simulated operator.',10);
INSERT INTO events VALUES(6,5,hex_float('0x1.acb43849999f7p+30'),'info','look','There is a signal from gen1 at counter.1: 1.00002 MHz.',NULL);
INSERT INTO events VALUES(7,5,hex_float('0x1.acb4384e2cc59p+30'),'info','look','There is a signal from gen1 at dmm.1: 707.041 mVrms.',NULL);
INSERT INTO events VALUES(8,5,hex_float('0x1.acb4384ed09c9p+30'),'info','warm_up','Waiting 59 min 58 s for the warm-up.',NULL);
INSERT INTO events VALUES(9,5,hex_float('0x1.acb470889f8fep+30'),'info','pause','Wait 30 s.',11);
INSERT INTO events VALUES(10,5,hex_float('0x1.acb471527293fp+30'),'info','outputs_off','Outputs off, confirmed by reading back: gen1.',NULL);
INSERT INTO events VALUES(11,8,hex_float('0x1.acb4385000c87p+30'),'info','started','Run 20261224-122036-c0fd75 started.',NULL);
INSERT INTO events VALUES(12,8,hex_float('0x1.acb43850fdea7p+30'),'info','look','There is a signal from gen1 at counter.1: 1 kHz.',NULL);
INSERT INTO events VALUES(13,8,hex_float('0x1.acb438a5ae3a6p+30'),'warning','interrupted','Ctrl-C was pressed.',NULL);
INSERT INTO events VALUES(14,8,hex_float('0x1.acb438a5ae3a6p+30'),'info','outputs_off','Outputs off, confirmed by reading back: gen1.',NULL);
INSERT INTO amendments VALUES(1,3,hex_float('0x1.a876094000000p+30'),'gen1','serial','S-3','Quality manager','Good enough for us','s-3',NULL);
INSERT INTO amendments VALUES(2,3,hex_float('0x1.a876094000000p+30'),'gen1','decision','accept','Quality manager','Good enough for us',NULL,'{"evidence":"4cfc667f1476715fb7e2","requirements":["04a28f439a75e3c49c92","6d7b63c9d8ec78532868"],"waived":[]}');
INSERT INTO amendments VALUES(3,5,hex_float('0x1.acb4384e44e85p+30'),'gen1','decision','accept','QA','Agreed',NULL,'{"evidence":"7edf66dbe8c902407916","requirements":["d40be6494b8912dd93d9"],"waived":[]}');
INSERT INTO amendments VALUES(4,5,hex_float('0x1.acb4384f042bep+30'),'gen1','set_aside','','QA','Agreed',NULL,NULL);
INSERT INTO plans VALUES(1,'l-1','{"procedure":{"model":"G1","title":"Inspection","requirements":[{"key":"04a28f439a75e3c49c92","title":"Frequency error","step":"Frequency","point":"1 kHz","unit":"1","limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"judged":true,"early_stop":false},{"key":"6d7b63c9d8ec78532868","title":"Frequency error","step":"Frequency","point":"20 MHz","unit":"1","limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"judged":true,"early_stop":false}],"warm_up":0.0,"revision":"","left_out":[],"outputs_left_out":[],"scope":""},"time":1780315200.0,"run":"20260601-120000-f17e92","by":"","reason":""}');
INSERT INTO plans VALUES(2,'r','{"procedure":{"model":"33220A","title":"Receiving","requirements":[{"key":"1c3378eb52c6106fbf8f","title":"Housing","step":"Housing","point":"","unit":"","limits":null,"judged":true,"early_stop":false},{"key":"2827b7bf40fd34e5eb5e","title":"Mains current","step":"Mains current","point":"","unit":"A","limits":{"min":0.05,"max":0.3,"one_sided":false},"judged":true,"early_stop":false},{"key":"d40be6494b8912dd93d9","title":"Frequency error","step":"F","point":"1 MHz","unit":"1","limits":{"min":-0.00002,"max":0.00002,"one_sided":false},"judged":true,"early_stop":false},{"key":"ea233d3568d7a3b7acdd","title":"Flatness","step":"Flatness","point":"1 kHz","unit":"dB","limits":{"min":-0.5,"max":0.5,"one_sided":false},"judged":true,"early_stop":false},{"key":"fe8b0e138cb3de20e9e6","title":"Flatness","step":"Flatness","point":"50 kHz","unit":"dB","limits":{"min":-0.5,"max":0.5,"one_sided":false},"judged":true,"early_stop":false}],"warm_up":3600.0,"revision":"C","left_out":[],"outputs_left_out":[],"scope":""},"time":1798114835.0983076,"run":"20261224-122034-5395e9","by":"","reason":""}');
INSERT INTO plans VALUES(3,'r','{"procedure":{"model":"33220A","title":"frequency","requirements":[{"key":"bb53ba0fa1e10f6714ea","title":"Frequency error","step":"F","point":"1 MHz","unit":"1","limits":{"min":-0.000020000000000003,"max":0.000020000000000003,"one_sided":false},"judged":true,"early_stop":false}],"warm_up":0.0,"revision":"","left_out":[],"outputs_left_out":[],"scope":""},"time":1798114835.68411,"run":"","by":"QA","reason":"Agreed"}');
INSERT INTO certificates VALUES(1,1,'20260601-120000-f17e92-1',1,'{"number":"20260601-120000-f17e92-1","issue":1,"time":1798114833.7829123,"content":"e1a63c3ebe66998acd12","procedure":"84fd27dd","run":"20260601-120000-f17e92","instrument":"gen1","file":"certificate-S-1.html"}');
INSERT INTO certificates VALUES(2,5,'20261224-122034-5395e9-1',1,'{"number":"20261224-122034-5395e9-1","issue":1,"time":1798114835.5996299,"content":"908ed0fc882072190087","procedure":"c177b43f","run":"20261224-122034-5395e9","instrument":"gen1","file":"certificate-R1.html"}');
INSERT INTO certificates VALUES(3,5,'20261224-122034-5395e9-1',2,'{"number":"20261224-122034-5395e9-1","issue":2,"time":1798114835.6916506,"content":"9e2bab446ef219f6008c","procedure":"eaed4e85","run":"20261224-122034-5395e9","instrument":"gen1","file":"certificate-R1.html"}');
INSERT INTO certificates VALUES(4,5,'20261224-122034-5395e9-1',3,'{"number":"20261224-122034-5395e9-1","issue":3,"time":1798114835.7624943,"content":"156f66fb54bba2d1ffe1","procedure":"eaed4e85","run":"20261224-122034-5395e9","instrument":"gen1","file":"certificate-R1.html"}');
INSERT INTO former_outcomes VALUES(1,'gen1','accepted');
INSERT INTO traces VALUES(1,2,3,1,X'7c693195d626e80b2e113e0000000000000000000000000000f03f00000000000000007801636066f80b00010a0101');
INSERT INTO ambient VALUES(1,1,hex_float('0x1.a875d10000000p+30'),'room.101','temperature','°C',hex_float('0x1.719999999999ap+4'));
INSERT INTO ambient VALUES(2,5,hex_float('0x1.acb4384ed09c9p+30'),'room.101','temperature','°C',hex_float('0x1.6feb851eb851fp+4'));
INSERT INTO ambient VALUES(3,5,hex_float('0x1.acb44b0f7473ap+30'),'room.101','temperature','°C',hex_float('0x1.704189374bc6ap+4'));
INSERT INTO ambient VALUES(4,5,hex_float('0x1.acb45dd0184aap+30'),'room.101','temperature','°C',hex_float('0x1.705604189374cp+4'));
INSERT INTO ambient VALUES(5,5,hex_float('0x1.acb47109d68d0p+30'),'room.101','temperature','°C',hex_float('0x1.70624dd2f1aa0p+4'));
INSERT INTO postscripts VALUES(1,1,hex_float('0x1.a875d11000000p+30'),'warning','no_report','No report was written.');
INSERT INTO seals VALUES(1,'runs','20260601-120000-f17e92','open','lot:l-1 run:20260601-120000-f17e92',hex_float('0x1.acb438466a745p+30'),'','','gb1-86a3e772abdca2f09af3c578f0540f8d239d430c');
INSERT INTO seals VALUES(2,'runs','20260601-120000-f17e92','sealed','lot:l-1 run:20260601-120000-f17e92 serial:s-1',hex_float('0x1.acb4384691fbdp+30'),'34a83c6854f2ee8d50eb9bf79d71375c838351a1472b2cba1683e2c5b3559797','gb1-86a3e772abdca2f09af3c578f0540f8d239d430c','gb1-7c56f57e1f331cf97acd3c76a78c38e10c722598');
INSERT INTO seals VALUES(3,'postscripts','1','sealed','run:20260601-120000-f17e92',hex_float('0x1.acb4384694969p+30'),'d91cdf953ef9e1cf934e82ff34a453f47c957ac29e23a486fc94b37209f630f3','gb1-7c56f57e1f331cf97acd3c76a78c38e10c722598','gb1-3146464e46080927f74d455ec2559bb6724a606c');
INSERT INTO seals VALUES(4,'runs','20260601-120000-c0b5b4','open','lot:l-1 run:20260601-120000-c0b5b4',hex_float('0x1.acb4384699db6p+30'),'','gb1-3146464e46080927f74d455ec2559bb6724a606c','gb1-c51998f20bf90b134382d46a7f11c74214414a7a');
INSERT INTO seals VALUES(5,'runs','20260601-120000-c0b5b4','sealed','lot:l-1 run:20260601-120000-c0b5b4 serial:s-2',hex_float('0x1.acb43846a97d5p+30'),'c4e230dcfa936df29f7d73f5181d2707fd25f91296f1caed74e1b4d5c07731f3','gb1-c51998f20bf90b134382d46a7f11c74214414a7a','gb1-34f0120643048520fada4595c942c50e6fb3e1fd');
INSERT INTO seals VALUES(6,'runs','20260601-120000-6099ee','open','lot:l-1 run:20260601-120000-6099ee',hex_float('0x1.acb43846b8d00p+30'),'','gb1-34f0120643048520fada4595c942c50e6fb3e1fd','gb1-11bd9bed85e37ead54eac72e83c6b8fa8b031aa0');
INSERT INTO seals VALUES(7,'runs','20260601-120000-6099ee','sealed','lot:l-1 run:20260601-120000-6099ee serial:s3',hex_float('0x1.acb43846cf671p+30'),'92ac196461882233dd843eb542368577847367dafc726e49576353aae3fb51fd','gb1-11bd9bed85e37ead54eac72e83c6b8fa8b031aa0','gb1-a723fd80784224bbb043501ca66c4e941e311c0a');
INSERT INTO seals VALUES(8,'amendments','1','sealed','lot:l-1 run:20260601-120000-6099ee serial:s-3',hex_float('0x1.acb43846e44cap+30'),'dc1ec1fb97af7fd07f3644c3e1e1f40c41ad4b10e8e4c12dc4fe886e26c84c83','gb1-a723fd80784224bbb043501ca66c4e941e311c0a','gb1-0ade4bc3233cbbe5879b540d45cec5dbe39364a1');
INSERT INTO seals VALUES(9,'amendments','2','sealed','lot:l-1 run:20260601-120000-6099ee',hex_float('0x1.acb43846f34b9p+30'),'db8a6db00a6cd61f5639e4141fd8023cfa5616783f3ddb07ee477dac40f356c7','gb1-0ade4bc3233cbbe5879b540d45cec5dbe39364a1','gb1-1944867397d98aef28652ec47ca01bb1d1c52e41');
INSERT INTO seals VALUES(10,'runs','20260601-120000-cc3c64','open','run:20260601-120000-cc3c64',hex_float('0x1.acb43846f8b1cp+30'),'','gb1-1944867397d98aef28652ec47ca01bb1d1c52e41','gb1-e295e906d8040f6e7a4b313fb346b9cb0e60238d');
INSERT INTO seals VALUES(11,'runs','20260601-120000-cc3c64','sealed','run:20260601-120000-cc3c64',hex_float('0x1.acb43846fedb5p+30'),'a9db38024a7415d2d9eb23244424196653dae710ad2331f3029ba911f76aa060','gb1-e295e906d8040f6e7a4b313fb346b9cb0e60238d','gb1-322fb41bcd6d4a74aa240a71173f870003b1f1dc');
INSERT INTO seals VALUES(12,'plans','1','sealed','lot:l-1 plan:l-1',hex_float('0x1.acb4384715020p+30'),'08ef02a471a586f42d66979ec23f226b74a062ffb292cd6b33be1bd8fcd5a79c','gb1-322fb41bcd6d4a74aa240a71173f870003b1f1dc','gb1-d7179c4a5ada8ea85e200babf49d5e5a54e627c0');
INSERT INTO seals VALUES(13,'certificates','1','sealed','run:20260601-120000-f17e92',hex_float('0x1.acb4384724779p+30'),'72ebcca1ff9bdcb7d444796b1497d39f7c85fff78c783c25b338285988497314','gb1-d7179c4a5ada8ea85e200babf49d5e5a54e627c0','gb1-f03dbd076c05de3cbab953409113ecf3fa0ef51b');
INSERT INTO seals VALUES(14,'runs','20261224-122034-5395e9','open','lot:r run:20261224-122034-5395e9',hex_float('0x1.acb43848a214cp+30'),'','gb1-f03dbd076c05de3cbab953409113ecf3fa0ef51b','gb1-9be8bcdfa9b794f7e4ce91f6a5270db105aaa543');
INSERT INTO seals VALUES(15,'plans','2','sealed','lot:r plan:r',hex_float('0x1.acb4384c64f31p+30'),'dccae34372204687b66c64f7aa78ccfc94ec83483063603794ad7e04fa14f761','gb1-9be8bcdfa9b794f7e4ce91f6a5270db105aaa543','gb1-2baf3b0786a94e109bc0cc993adeca6dd7ffc003');
INSERT INTO seals VALUES(16,'runs','20261224-122034-5395e9','sealed','lot:r run:20261224-122034-5395e9 serial:r1',hex_float('0x1.acb4384e056d7p+30'),'08707fdfc0a71b70e4ee2578b2b06236822856d58ef9075a6b713ea7ae4347e0','gb1-2baf3b0786a94e109bc0cc993adeca6dd7ffc003','gb1-9395575006e9e56afbf3671b13db6f1c2a05551a');
INSERT INTO seals VALUES(17,'amendments','3','sealed','lot:r run:20261224-122034-5395e9',hex_float('0x1.acb4384e4536bp+30'),'15370ae4b83fee3e47fb60a71a2f61f00909d783258380733558e1de0c24578c','gb1-9395575006e9e56afbf3671b13db6f1c2a05551a','gb1-eb7c6f7ed886d7d0829ce2e85b199708716a63e3');
INSERT INTO seals VALUES(18,'certificates','2','sealed','run:20261224-122034-5395e9',hex_float('0x1.acb4384e66875p+30'),'c6846b18c6d74ef9d30b260bcab057eaa670ff89f0f0432e98d3906e68498655','gb1-eb7c6f7ed886d7d0829ce2e85b199708716a63e3','gb1-52259c8d36a9043c58db40469f1ee77fabfec2db');
INSERT INTO seals VALUES(19,'plans','3','sealed','lot:r plan:r',hex_float('0x1.acb4384ebcd17p+30'),'219995aac225fbe22cf973ed7ef439b7d49635cdf872ccacfc0791b69a3ffc59','gb1-52259c8d36a9043c58db40469f1ee77fabfec2db','gb1-b9ddf9731bb0fc20b102052ef946ecd2d5231ba2');
INSERT INTO seals VALUES(20,'certificates','3','sealed','run:20261224-122034-5395e9',hex_float('0x1.acb4384ec4ce9p+30'),'af75bf001d6f4ef5c156b34e40409e1fae09bef00173ece8d879241206a74d73','gb1-b9ddf9731bb0fc20b102052ef946ecd2d5231ba2','gb1-513b3e57c467912a6ea437be649e7faac439893d');
INSERT INTO seals VALUES(21,'amendments','4','sealed','lot:r run:20261224-122034-5395e9',hex_float('0x1.acb4384f0476cp+30'),'c9d0bf28247975f8f7f4ca678af051b2e10d8c37364b7ebd0b1079bdc4347954','gb1-513b3e57c467912a6ea437be649e7faac439893d','gb1-c236c8a47e299933c583241f36c88a28c6e424b2');
INSERT INTO seals VALUES(22,'certificates','4','sealed','run:20261224-122034-5395e9',hex_float('0x1.acb4384f0d5a3p+30'),'c424e51a1e039869619b1853816be46bd7f76f1c513cf9a4a29ada3f3ff06d1c','gb1-c236c8a47e299933c583241f36c88a28c6e424b2','gb1-7a27bd365d3f5b366094905a0d67ba4dea5a047d');
INSERT INTO seals VALUES(23,'runs','20261224-122035-a9dbb4','open','run:20261224-122035-a9dbb4',hex_float('0x1.acb4384fb1369p+30'),'','gb1-7a27bd365d3f5b366094905a0d67ba4dea5a047d','gb1-0c4b770eb03c5d600eb9bc7d6e3c928849dcb6d1');
INSERT INTO seals VALUES(24,'runs','20261224-122035-a9dbb4','sealed','run:20261224-122035-a9dbb4',hex_float('0x1.acb4384fb48ddp+30'),'589553d646c5d0410fb67fb1434d6aef729d7a91eb47c20a82724307e5c330a2','gb1-0c4b770eb03c5d600eb9bc7d6e3c928849dcb6d1','gb1-cf80304aee5935b51d9dfd07013c093055f4e89c');
INSERT INTO seals VALUES(25,'runs','20261224-122035-4201cd','open','run:20261224-122035-4201cd',hex_float('0x1.acb4384fd820ap+30'),'','gb1-cf80304aee5935b51d9dfd07013c093055f4e89c','gb1-34b7c9966d4d5185cab764f0469a06ba911564e9');
INSERT INTO seals VALUES(26,'runs','20261224-122035-4201cd','sealed','run:20261224-122035-4201cd',hex_float('0x1.acb4384fe203bp+30'),'c16d3775a9c16ee2d135c114fbeddd2040c1b9a1bebbc203027656d130378290','gb1-34b7c9966d4d5185cab764f0469a06ba911564e9','gb1-c5607b476fa19bb1f20f660d032117f7ff5f847d');
INSERT INTO seals VALUES(27,'runs','20261224-122036-c0fd75','open','run:20261224-122036-c0fd75',hex_float('0x1.acb4385002cf5p+30'),'','gb1-c5607b476fa19bb1f20f660d032117f7ff5f847d','gb1-b81408ccdaf7413f1bca1679211beb6747a78568');
INSERT INTO seals VALUES(28,'runs','20261224-122036-c0fd75','interrupted','run:20261224-122036-c0fd75 serial:s1',hex_float('0x1.acb438508bc8ep+30'),'6e2fc4c4b9abaedc21712fe63baeec20615468eb8f97da66c164c80eb65ede8b','gb1-b81408ccdaf7413f1bca1679211beb6747a78568','gb1-bddf692e89a8c889205d6c399cd558703912c073');
PRAGMA user_version = 2;
COMMIT;
