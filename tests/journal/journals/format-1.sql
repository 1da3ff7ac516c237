BEGIN TRANSACTION;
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
INSERT INTO "amendments" VALUES(1,1,1.79784047075402760506e+09,'gen1','decision','accept','QA','Used at ±50 ppm only');
INSERT INTO "amendments" VALUES(2,1,1.79784047301843476294e+09,'gen1','serial','Žluťoučký 01/2','QA','Mistyped');
CREATE TABLE blocks (
    id INTEGER PRIMARY KEY,
    point INTEGER NOT NULL REFERENCES points,
    number INTEGER NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('open', 'done', 'superseded'))
);
INSERT INTO "blocks" VALUES(1,1,1,'done');
INSERT INTO "blocks" VALUES(2,1,2,'superseded');
INSERT INTO "blocks" VALUES(3,1,2,'done');
INSERT INTO "blocks" VALUES(4,1,3,'done');
INSERT INTO "blocks" VALUES(5,2,1,'done');
INSERT INTO "blocks" VALUES(6,2,2,'done');
INSERT INTO "blocks" VALUES(7,2,3,'done');
INSERT INTO "blocks" VALUES(8,3,1,'done');
INSERT INTO "blocks" VALUES(9,3,2,'done');
INSERT INTO "blocks" VALUES(10,3,3,'done');
INSERT INTO "blocks" VALUES(11,4,1,'done');
INSERT INTO "blocks" VALUES(12,4,2,'open');
CREATE TABLE events (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    time REAL NOT NULL,
    level TEXT NOT NULL,
    code TEXT NOT NULL,
    message TEXT NOT NULL,
    point INTEGER
);
INSERT INTO "events" VALUES(1,1,1.79784046725133919717e+09,'info','started','Run 20261221-080747-a53c80 started.',NULL);
INSERT INTO "events" VALUES(2,1,1.79784046735133910179e+09,'info','look','There is a signal from gen1 at counter.1: 1.00002 MHz.',NULL);
INSERT INTO "events" VALUES(3,1,1.79784046745133924485e+09,'info','look','There is a signal from gen2 at counter.2: 1.00004 MHz.',NULL);
INSERT INTO "events" VALUES(4,1,1.79784046745133924485e+09,'info','warm_up','Waiting 1 h 0 min for the warm-up.',NULL);
INSERT INTO "events" VALUES(5,1,1.79784407525133919716e+09,'warning','fault','The reply of ''counter'' at TCPIP::127.0.0.1::34135::SOCKET to *ESR? is garbled: ''+\x15~'' (F, gen1, 1 MHz; try 2 of 6 in 1 s).',1);
INSERT INTO "events" VALUES(6,1,1.79784407525133919716e+09,'info','superseded','Block 2 of F, gen1, 1 MHz does not count.',1);
INSERT INTO "events" VALUES(7,1,1.79784408225133919721e+09,'info','recovered','Measuring again: F, gen1, 1 MHz.',1);
INSERT INTO "events" VALUES(8,1,1.79784410025133919715e+09,'info','outputs_off','Outputs off, confirmed by reading back: gen1, gen2.',NULL);
INSERT INTO "events" VALUES(9,2,1.79784047450642156607e+09,'info','started','Run 20261221-080754-06125e started.',NULL);
INSERT INTO "events" VALUES(10,2,1.79784047460642147069e+09,'info','look','There is a signal from gen1 at counter.1: 1 kHz.',NULL);
INSERT INTO "events" VALUES(11,2,1.79784049560642147065e+09,'warning','interrupted','Ctrl-C was pressed.',NULL);
INSERT INTO "events" VALUES(12,2,1.79784049560642147065e+09,'info','outputs_off','Outputs off, confirmed by reading back: gen1.',NULL);
CREATE TABLE headers (run INTEGER PRIMARY KEY REFERENCES runs, data TEXT NOT NULL);
INSERT INTO "headers" VALUES(1,'{"kind":"run","title":"Incoming","version":"0.1.0","station":"s","simulated":true,"laboratory":{"name":"Incoming inspection","address":"","logo":""},"inspection":{"lot":"L-1","supplier":"","customer":"","operator":"QA","temperature":23.0,"humidity":null},"sequence_file":"/bench/q.yaml","station_file":"/bench/s.yaml","files":{"/bench/q.yaml":"name: Incoming\nwarm_up: 1 h\nsteps:\n  - name: F\n    sweep: {generator: all, frequency: 1 MHz}\n    set: {amplitude: 1 Vpp}\n    settle: 2 s\n    measure: {quantity: frequency, gate: 1 s, readings: 4, blocks: 3}\n    evaluate: {use: frequency_error, limits: spec}\n    \n","/bench/s.yaml":"laboratory: {name: Incoming inspection}\ninstruments:\n  counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, timeout: 1 s, simulate: {faults: [{kind: garbled, at: 3607.5 s}]}, }\n  gen1: {driver: agilent_33220a, wired_to: counter.1, timeout: 1 s, simulate: {serial: S1, offset: 20 ppm}}\n  gen2: {driver: agilent_33220a, wired_to: counter.2, timeout: 1 s, simulate: {serial: S2, offset: 35 ppm}}\n"},"source":null,"warnings":[],"options":{"serials":"{}","units":"{}","start_at":"null","keep_going":"false","allow_overdue":"false"}}');
INSERT INTO "headers" VALUES(2,'{"kind":"run","title":"sequence","version":"0.1.0","station":"station","simulated":true,"laboratory":{"name":"","address":"","logo":""},"inspection":{"lot":"","supplier":"","customer":"","operator":"","temperature":null,"humidity":null},"sequence_file":"/bench/sequence.yaml","station_file":"/bench/station.yaml","files":{"/bench/sequence.yaml":"\nsteps:\n  - name: F\n    sweep: {generator: all, frequency: [1 kHz, 1 MHz]}\n    set: {amplitude: 1 Vpp}\n    settle: 2 s\n    measure: {quantity: frequency, gate: 1 s, readings: 4, blocks: 3}\n    evaluate: {use: frequency_error, limits: ±20 ppm}\n    \n","/bench/station.yaml":"\ninstruments:\n  counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, timeout: 1 s, simulate: {}, }\n  gen1: {driver: agilent_33220a, wired_to: counter.1, timeout: 1 s, simulate: {serial: S1, }}\n"},"source":null,"warnings":[],"options":{"serials":"{}","units":"{}","start_at":"null","keep_going":"false","allow_overdue":"false"}}');
INSERT INTO "headers" VALUES(3,'{"kind":"evaluate","title":"Evaluation of log.txt","version":"0.1.0","station":"","simulated":false,"laboratory":{"name":"","address":"","logo":""},"inspection":{"lot":"","supplier":"","customer":"","operator":"","temperature":null,"humidity":null},"sequence_file":"","station_file":"","files":{},"source":{"name":"log.txt","sha256":"7ef558b776ce814da8a575d7e7b2bcc3fac0dc6ae15944b35cfe49c262948bd8","how_read":["Read as text in UTF-8, with one value a line.","There is no header, and the data begin at line 1.","The readings are in column 1; the unit is as given.","The decimal mark is a point.","There are 12 readings. 3 blocks were cut, of 4 readings each.","Options: nominal=1 kHz; unit=Hz; readings=4; timebase_error=1 ppm."]},"warnings":[],"options":{}}');
INSERT INTO "headers" VALUES(4,'{"kind":"budget","title":"Stopwatch, relative time error","version":"0.1.0","station":"","simulated":false,"laboratory":{"name":"","address":"","logo":""},"inspection":{"lot":"","supplier":"","customer":"","operator":"","temperature":null,"humidity":null},"sequence_file":"","station_file":"","files":{"/bench/m.yaml":"# A stopwatch on a rate meter. The figures are those of a worked example by KRISS.\nname: Stopwatch, relative time error\nmodel: rate / 86400 + correction\nunit: 1                             # a ratio, shown in ppm\ncoverage: 95.45 %\n\ninputs:\n  rate:\n    unit: s/day\n    readings: [-1.46, -1.45, -1.45, -1.45, -1.46, -1.45, -1.44, -1.45, -1.46, -1.46]\n    resolution: 0.01\n  correction: {value: 8.0e-8, U: 9.3e-9, k: 2}    # of the rate meter, from its certificate\n"},"source":null,"warnings":[],"options":{}}');
INSERT INTO "headers" VALUES(5,'{"kind":"run","title":"missing","version":"0.1.0","station":"","simulated":false,"laboratory":{"name":"","address":"","logo":""},"inspection":{"lot":"","supplier":"","customer":"","operator":"","temperature":null,"humidity":null},"sequence_file":"","station_file":"","files":{},"source":null,"warnings":[],"options":{}}');
CREATE TABLE instruments (
    run INTEGER NOT NULL REFERENCES runs,
    name TEXT NOT NULL,
    model TEXT NOT NULL,
    serial TEXT NOT NULL,
    data TEXT NOT NULL,
    UNIQUE (run, name)
);
INSERT INTO "instruments" VALUES(1,'gen1','Agilent Technologies 33220A','S1','{"name":"gen1","role":"generator","driver":"agilent_33220a","maker":"Agilent Technologies","model":"33220A","serial":"S1","firmware":"2.07-2.06-22-2","options":"","resource":"","simulated":true,"manual":false,"traceability":[],"identified":true,"serial_read":true}');
INSERT INTO "instruments" VALUES(1,'gen2','Agilent Technologies 33220A','S2','{"name":"gen2","role":"generator","driver":"agilent_33220a","maker":"Agilent Technologies","model":"33220A","serial":"S2","firmware":"2.07-2.06-22-2","options":"","resource":"","simulated":true,"manual":false,"traceability":[],"identified":true,"serial_read":true}');
INSERT INTO "instruments" VALUES(1,'counter','HEWLETT-PACKARD 53131A','','{"name":"counter","role":"counter","driver":"agilent_53131a","maker":"HEWLETT-PACKARD","model":"53131A","serial":"","firmware":"4243","options":"0,0","resource":"","simulated":true,"manual":false,"traceability":[["Time-base error","±0.2 ppm, stated"]],"identified":true,"serial_read":false}');
INSERT INTO "instruments" VALUES(2,'gen1','Agilent Technologies 33220A','S1','{"name":"gen1","role":"generator","driver":"agilent_33220a","maker":"Agilent Technologies","model":"33220A","serial":"S1","firmware":"2.07-2.06-22-2","options":"","resource":"","simulated":true,"manual":false,"traceability":[],"identified":true,"serial_read":true}');
INSERT INTO "instruments" VALUES(2,'counter','HEWLETT-PACKARD 53131A','','{"name":"counter","role":"counter","driver":"agilent_53131a","maker":"HEWLETT-PACKARD","model":"53131A","serial":"","firmware":"4243","options":"0,0","resource":"","simulated":true,"manual":false,"traceability":[["Time-base error","±0.2 ppm, stated"]],"identified":true,"serial_read":false}');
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
INSERT INTO "points" VALUES(1,1,0,0,0,'gen1','inconclusive',0,1.79784406725133919717e+09,'{"gen1":{"waveform":"sine","frequency":1000000.0,"load":50.0,"amplitude":1.0,"offset":0.0},"counter":{"gate":1.0,"impedance":50.0,"coupling":"ac","attenuation":1.0,"filter":false,"level":0.0}}','{"step":"F","generator":"gen1","axes":{"generator":"gen1","frequency":1000000.0},"units":{"gate":"s","impedance":"ohm","coupling":"","attenuation":"","filter":"","level":"V","waveform":"","frequency":"Hz","load":"ohm","amplitude":"Vpp","offset":"V"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1"}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":4,"blocks":3,"duration":14.0,"round":0,"origin":0}');
INSERT INTO "points" VALUES(2,1,0,0,1,'gen2','fail',1,1.79784408625133919714e+09,'{"gen2":{"waveform":"sine","frequency":1000000.0,"load":50.0,"amplitude":1.0,"offset":0.0},"counter":{"gate":1.0,"impedance":50.0,"coupling":"ac","attenuation":1.0,"filter":false,"level":0.0}}','{"step":"F","generator":"gen2","axes":{"generator":"gen2","frequency":1000000.0},"units":{"gate":"s","impedance":"ohm","coupling":"","attenuation":"","filter":"","level":"V","waveform":"","frequency":"Hz","load":"ohm","amplitude":"Vpp","offset":"V"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1"}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":4,"blocks":3,"duration":14.0,"round":0,"origin":1}');
INSERT INTO "points" VALUES(3,2,0,0,0,'gen1','pass',0,1.79784047460642147069e+09,'{"gen1":{"waveform":"sine","frequency":1000.0,"load":Infinity,"amplitude":1.0,"offset":0.0},"counter":{"gate":1.0,"impedance":1000000.0,"coupling":"ac","attenuation":1.0,"filter":true,"level":0.0}}','{"step":"F","generator":"gen1","axes":{"generator":"gen1","frequency":1000.0},"units":{"gate":"s","impedance":"ohm","coupling":"","attenuation":"","filter":"","level":"V","waveform":"","frequency":"Hz","load":"ohm","amplitude":"Vpp","offset":"V"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1"}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":4,"blocks":3,"duration":14.0,"round":0,"origin":0}');
INSERT INTO "points" VALUES(4,2,0,0,1,'gen1',NULL,0,1.7978404886064214707e+09,'{"gen1":{"waveform":"sine","frequency":1000000.0,"load":50.0,"amplitude":1.0,"offset":0.0},"counter":{"gate":1.0,"impedance":50.0,"coupling":"ac","attenuation":1.0,"filter":false,"level":0.0}}','{"step":"F","generator":"gen1","axes":{"generator":"gen1","frequency":1000000.0},"units":{"gate":"s","impedance":"ohm","coupling":"","attenuation":"","filter":"","level":"V","waveform":"","frequency":"Hz","load":"ohm","amplitude":"Vpp","offset":"V"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1"}],"quantity":"frequency","unit":"Hz","meter":"counter","readings":4,"blocks":3,"duration":14.0,"round":0,"origin":1}');
INSERT INTO "points" VALUES(5,3,0,0,0,'','none',0,NULL,NULL,'{"step":"log.txt","generator":"","axes":{"frequency":1000.0},"units":{"frequency":"Hz"},"checks":[{"evaluator":"frequency_error","title":"Frequency error","unit":"1"}],"quantity":"frequency","unit":"Hz","meter":"","readings":4,"blocks":3,"duration":0.0,"round":0,"origin":0}');
INSERT INTO "points" VALUES(6,4,0,0,0,'','none',0,NULL,NULL,'{"step":"Stopwatch, relative time error","generator":"","axes":{},"units":{},"checks":[{"evaluator":"model","title":"Stopwatch, relative time error","unit":"1"}],"quantity":"","unit":"","meter":"","readings":0,"blocks":0,"duration":0.0,"round":0,"origin":0}');
CREATE TABLE readings (
    block INTEGER NOT NULL REFERENCES blocks,
    number INTEGER NOT NULL,
    time REAL NOT NULL,  -- UTC
    elapsed REAL NOT NULL,  -- monotonic, from the moment the point was first set up
    value REAL NOT NULL,
    PRIMARY KEY (block, number)
) WITHOUT ROWID;
INSERT INTO "readings" VALUES(1,1,1.79784407025133919711e+09,3.0,1000019.98527);
INSERT INTO "readings" VALUES(1,2,1.7978440712513391971e+09,4.0,1000019.98939);
INSERT INTO "readings" VALUES(1,3,1.79784407225133919714e+09,5.0,1000019.9909);
INSERT INTO "readings" VALUES(1,4,1.79784407325133919718e+09,6.0,1000019.99224);
INSERT INTO "readings" VALUES(2,1,1.79784407425133919717e+09,7.0,1000019.99905);
INSERT INTO "readings" VALUES(3,1,1.79784407925133919714e+09,12.0,1000019.9992);
INSERT INTO "readings" VALUES(3,2,1.79784408025133919713e+09,13.0,1000019.99434);
INSERT INTO "readings" VALUES(3,3,1.79784408125133919717e+09,14.0,1000019.99667);
INSERT INTO "readings" VALUES(3,4,1.79784408225133919721e+09,15.0,1000019.99595);
INSERT INTO "readings" VALUES(4,1,1.7978440832513391972e+09,16.0,1000019.99276);
INSERT INTO "readings" VALUES(4,2,1.79784408425133919711e+09,17.0,1000019.99199);
INSERT INTO "readings" VALUES(4,3,1.7978440852513391971e+09,18.0,1000019.98299);
INSERT INTO "readings" VALUES(4,4,1.79784408625133919714e+09,19.0,1000019.99349);
INSERT INTO "readings" VALUES(5,1,1.79784408925133919717e+09,3.0,1000034.98747);
INSERT INTO "readings" VALUES(5,2,1.7978440902513391972e+09,4.0,1000034.98492);
INSERT INTO "readings" VALUES(5,3,1.79784409125133919711e+09,5.0,1000034.97619);
INSERT INTO "readings" VALUES(5,4,1.79784409225133919715e+09,6.0,1000034.98201);
INSERT INTO "readings" VALUES(6,1,1.79784409325133919714e+09,7.0,1000034.98584);
INSERT INTO "readings" VALUES(6,2,1.79784409425133919714e+09,8.0,1000034.97789);
INSERT INTO "readings" VALUES(6,3,1.79784409525133919718e+09,9.0,1000034.97792);
INSERT INTO "readings" VALUES(6,4,1.79784409625133919721e+09,10.0,1000034.9816);
INSERT INTO "readings" VALUES(7,1,1.79784409725133919721e+09,11.0,1000034.98305);
INSERT INTO "readings" VALUES(7,2,1.79784409825133919711e+09,12.0,1000034.98192);
INSERT INTO "readings" VALUES(7,3,1.79784409925133919711e+09,13.0,1000034.98524);
INSERT INTO "readings" VALUES(7,4,1.79784410025133919715e+09,14.0,1000034.98901);
INSERT INTO "readings" VALUES(8,1,1.79784047760642147059e+09,3.0,1000.0019952);
INSERT INTO "readings" VALUES(8,2,1.79784047860642147063e+09,3.99999999999999955591e+00,1000.0019723);
INSERT INTO "readings" VALUES(8,3,1.79784047960642147066e+09,5.0,1000.0019889);
INSERT INTO "readings" VALUES(8,4,1.79784048060642147066e+09,6.0,1000.0020062);
INSERT INTO "readings" VALUES(9,1,1.79784048160642147065e+09,7.0,1000.0019665);
INSERT INTO "readings" VALUES(9,2,1.79784048260642147069e+09,8.0,1000.0019751);
INSERT INTO "readings" VALUES(9,3,1.7978404836064214706e+09,9.0,1000.0019793);
INSERT INTO "readings" VALUES(9,4,1.79784048460642147063e+09,10.0,1000.0019532);
INSERT INTO "readings" VALUES(10,1,1.79784048560642147063e+09,11.0,1000.0019987);
INSERT INTO "readings" VALUES(10,2,1.79784048660642147062e+09,12.0,1000.0019763);
INSERT INTO "readings" VALUES(10,3,1.79784048760642147066e+09,13.0,1000.0019619);
INSERT INTO "readings" VALUES(10,4,1.7978404886064214707e+09,14.0,1000.0019452);
INSERT INTO "readings" VALUES(11,1,1.79784049160642147059e+09,3.00000000000000177635e+00,1000001.95127);
INSERT INTO "readings" VALUES(11,2,1.79784049260642147063e+09,4.00000000000000177635e+00,1000001.95348);
INSERT INTO "readings" VALUES(11,3,1.79784049360642147067e+09,5.00000000000000177635e+00,1000001.95063);
INSERT INTO "readings" VALUES(11,4,1.79784049460642147066e+09,6.00000000000000177635e+00,1000001.94791);
INSERT INTO "readings" VALUES(12,1,1.79784049560642147065e+09,7.00000000000000177635e+00,1000001.93657);
CREATE TABLE recorded (
    point INTEGER PRIMARY KEY REFERENCES points,
    elapsed BLOB,
    value BLOB NOT NULL,
    sizes BLOB NOT NULL
);
INSERT INTO "recorded" VALUES(5,NULL,X'0000000000408F40BC74931804408F4079E9263108408F405EBA490C02408F401B2FDD2406408F400000000000408F40BC74931804408F4079E9263108408F405EBA490C02408F401B2FDD2406408F400000000000408F40BC74931804408F40',X'040000000000000004000000000000000400000000000000');
CREATE TABLE results (point INTEGER PRIMARY KEY REFERENCES points, data TEXT NOT NULL);
INSERT INTO "results" VALUES(1,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"inconclusive","unit":"1","reading_count":12,"value":0.000019992099166614933,"standard_uncertainty":1.1549410471395873e-7,"dof":14282447.914987084,"k":2.0000026189402074,"coverage":0.9545,"expanded_uncertainty":2.30988511900072e-7,"interval":null,"limits":{"min":-0.000020000000000003,"max":0.000020000000000003},"limits_source":"33220A data sheet, 1 year","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"inconclusive","statement":"inconclusive","acceptance_limits":{"min":-0.00001976901148810293,"max":0.00001976901148810293},"probability_of_conformance":0.527269960972693,"test_uncertainty_ratio":86.58439259808385},"warnings":[{"code":"repeated","message":"This measurement was interrupted, and the unfinished block was taken again. The run''s events say why."},{"code":"cannot_decide","message":"The result is too close to a limit for its uncertainty: U is 0.23 ppm, a test uncertainty ratio of 87:1. The largest contribution is ''time base'', with 100 % of the variance. A better frequency reference would make it smaller."}],"budget":[{"source":"scatter of 3 block means","type":"A","standard_uncertainty":0.0022341722503053285,"sensitivity":1e-6,"contribution":2.2341722503053283e-9,"dof":2.0,"distribution":"normal","unit":"Hz","value":1000019.9920991666},{"source":"time base","type":"B","standard_uncertainty":1.1547005383792515e-7,"sensitivity":1.0000199920991666,"contribution":1.1547236232669225e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter resolution","type":"B","standard_uncertainty":1.5346627658915922e-11,"sensitivity":1.0000199920991666,"contribution":1.5346934470217952e-11,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter systematic error","type":"B","standard_uncertainty":1.7320508075688773e-10,"sensitivity":1.0000199920991666,"contribution":1.7320854349003837e-10,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1. The mean holds for the time of the measurement. Type A is from the scatter named in the budget, type B from the meter''s figures.","details":[["Nominal frequency","1 MHz"],["Mean frequency","1.0000199921 MHz"]],"plots":[],"monte_carlo":null}]');
INSERT INTO "results" VALUES(2,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"fail","unit":"1","reading_count":12,"value":0.000034982755000004544,"standard_uncertainty":1.154799882570404e-7,"dof":200702426.59883028,"k":2.0000024563558947,"coverage":0.9545,"expanded_uncertainty":2.309602601740307e-7,"interval":null,"limits":{"min":-0.000020000000000003,"max":0.000020000000000003},"limits_source":"33220A data sheet, 1 year","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"fail","statement":"fail","acceptance_limits":{"min":-0.00001976903973982897,"max":0.00001976903973982897},"probability_of_conformance":0.0,"test_uncertainty_ratio":86.59498385104354},"warnings":[],"budget":[{"source":"scatter of 3 block means","type":"A","standard_uncertainty":0.0011537881497424773,"sensitivity":1e-6,"contribution":1.1537881497424772e-9,"dof":2.0,"distribution":"normal","unit":"Hz","value":1000034.982755},{"source":"time base","type":"B","standard_uncertainty":1.1547005383792515e-7,"sensitivity":1.000034982755,"contribution":1.154740932985284e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter resolution","type":"B","standard_uncertainty":1.5346627658915922e-11,"sensitivity":1.000034982755,"contribution":1.534716452623139e-11,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter systematic error","type":"B","standard_uncertainty":1.7320508075688773e-10,"sensitivity":1.000034982755,"contribution":1.7321113994779257e-10,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1. The mean holds for the time of the measurement. Type A is from the scatter named in the budget, type B from the meter''s figures.","details":[["Nominal frequency","1 MHz"],["Mean frequency","1.00003498275 MHz"]],"plots":[],"monte_carlo":null}]');
INSERT INTO "results" VALUES(3,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"pass","unit":"1","reading_count":12,"value":1.9765666665989555e-6,"standard_uncertainty":1.1568636563091157e-7,"dof":143759.7589551359,"k":2.0000198343186097,"coverage":0.9545,"expanded_uncertainty":2.3137502582205787e-7,"interval":null,"limits":{"min":-0.00002,"max":0.00002},"limits_source":"","decision":{"rule":"guard_band","description":"A result passes when value ± U lies inside the limits, fails when it lies outside, and is inconclusive otherwise. At an acceptance limit, the risk of a false accept is about 2.3 %.","verdict":"pass","statement":"pass","acceptance_limits":{"min":-0.000019768624974177944,"max":0.000019768624974177944},"probability_of_conformance":1.0,"test_uncertainty_ratio":86.43975264375023},"warnings":[{"code":"not_warm","message":"The data sheet''s warm-up (1 h 0 min for the 33220A, 30 min 0 s for the 53131A) is not known to have passed. Raise ''warm_up'', or say with --warm-since how long the bench has been on."}],"budget":[{"source":"scatter of 3 block means","type":"A","standard_uncertainty":7.0652956951246435e-6,"sensitivity":0.001,"contribution":7.065295695124644e-9,"dof":2.0,"distribution":"normal","unit":"Hz","value":1000.0019765666666},{"source":"time base","type":"B","standard_uncertainty":1.1547005383792515e-7,"sensitivity":1.0000019765666666,"contribution":1.1547028207218455e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter resolution","type":"B","standard_uncertainty":2.7343701217098706e-11,"sensitivity":1.0000019765666666,"contribution":2.734375526374707e-11,"dof":null,"distribution":"rectangular","unit":"1","value":0.0},{"source":"counter systematic error","type":"B","standard_uncertainty":1.7320508075688773e-10,"sensitivity":1.0000019765666666,"contribution":1.7320542310827682e-10,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1. The mean holds for the time of the measurement. Type A is from the scatter named in the budget, type B from the meter''s figures.","details":[["Nominal frequency","1 kHz"],["Mean frequency","1.00000197657 kHz"]],"plots":[],"monte_carlo":null}]');
INSERT INTO "results" VALUES(5,'[{"evaluator":"frequency_error","title":"Frequency error","verdict":"none","unit":"1","reading_count":12,"value":1.833333333365772e-6,"standard_uncertainty":6.180175294211355e-7,"dof":123.4701779433638,"k":2.0205316832127154,"coverage":0.9545,"expanded_uncertainty":1.2487239989762506e-6,"interval":null,"limits":null,"limits_source":"","decision":null,"warnings":[],"budget":[{"source":"scatter of 3 block means","type":"A","standard_uncertainty":0.00022047927593115877,"sensitivity":0.001,"contribution":2.2047927593115877e-7,"dof":2.0,"distribution":"normal","unit":"Hz","value":1000.0018333333334},{"source":"time base","type":"B","standard_uncertainty":5.773502691896258e-7,"sensitivity":1.0000018333333334,"contribution":5.773513276651193e-7,"dof":null,"distribution":"rectangular","unit":"1","value":0.0}],"correlations":[],"method":"y = mean / nominal − 1. The mean holds for the time of the measurement. Type A is from the scatter named in the budget, type B from the meter''s figures.","details":[["Nominal frequency","1 kHz"],["Mean frequency","1.00000183333 kHz"]],"plots":[],"monte_carlo":null}]');
INSERT INTO "results" VALUES(6,'[{"evaluator":"model","title":"Stopwatch, relative time error","verdict":"none","unit":"1","reading_count":10,"value":-0.000016737129629629628,"standard_uncertainty":4.181157285033499e-8,"dof":73.85855465706678,"k":2.0348312322387785,"coverage":0.9545,"expanded_uncertainty":8.50794943048886e-8,"interval":null,"limits":null,"limits_source":"","decision":null,"warnings":[],"budget":[{"source":"rate","type":"A","standard_uncertainty":0.0021343747458109513,"sensitivity":0.000011574074074074073,"contribution":2.4703411409848973e-8,"dof":9.0,"distribution":"normal","unit":"s/day","value":-1.4529999999999998},{"source":"resolution of rate","type":"B","standard_uncertainty":0.002886751345948129,"sensitivity":0.000011574074074074073,"contribution":3.3411473911436676e-8,"dof":null,"distribution":"rectangular","unit":"s/day","value":0.0},{"source":"correction","type":"B","standard_uncertainty":4.65e-9,"sensitivity":1.0,"contribution":4.65e-9,"dof":null,"distribution":"normal","unit":"","value":8e-8}],"correlations":[],"method":"y = rate / 86400 + correction, propagated to first order (GUM 5).","details":[["Readings needed for k = 2","14"],["Random seed","1"]],"plots":[{"title":"Monte Carlo, 6,000,000 trials","x":{"label":"Result","unit":"1","log":false},"y":{"label":"Share of trials","unit":"1","log":false},"series":[{"label":"Trials","x":[-0.000016902932423400394,-0.000016897311363785935,-0.000016891690304171482,-0.000016886069244557022,-0.00001688044818494257,-0.00001687482712532811,-0.000016869206065713657,-0.000016863585006099198,-0.000016857963946484745,-0.000016852342886870285,-0.000016846721827255832,-0.000016841100767641373,-0.00001683547970802692,-0.00001682985864841246,-0.000016824237588798008,-0.000016818616529183548,-0.000016812995469569095,-0.000016807374409954636,-0.000016801753350340183,-0.000016796132290725723,-0.00001679051123111127,-0.00001678489017149681,-0.00001677926911188236,-0.0000167736480522679,-0.000016768026992653446,-0.000016762405933038986,-0.000016756784873424534,-0.000016751163813810074,-0.00001674554275419562,-0.000016739921694581162,-0.00001673430063496671,-0.00001672867957535225,-0.000016723058515737797,-0.000016717437456123337,-0.000016711816396508884,-0.000016706195336894425,-0.000016700574277279972,-0.000016694953217665512,-0.00001668933215805106,-0.0000166837110984366,-0.000016678090038822147,-0.000016672468979207688,-0.000016666847919593235,-0.000016661226859978775,-0.000016655605800364323,-0.000016649984740749863,-0.00001664436368113541,-0.00001663874262152095,-0.000016633121561906498,-0.000016627500502292038,-0.000016621879442677586,-0.000016616258383063126,-0.000016610637323448673,-0.000016605016263834214,-0.00001659939520421976,-0.0000165937741446053,-0.00001658815308499085,-0.00001658253202537639,-0.000016576910965761936,-0.000016571289906147477],"y":[0.00004483333333333334,0.00006333333333333333,0.00008983333333333334,0.0001345,0.0001875,0.00025783333333333333,0.00038283333333333333,0.00055,0.0008153333333333334,0.0011475,0.001678,0.0023875,0.0034676666666666666,0.004759833333333333,0.006653166666666667,0.009038833333333333,0.011913333333333333,0.015516333333333333,0.019179,0.023347833333333335,0.027642833333333332,0.031605666666666664,0.035090666666666666,0.038253333333333334,0.0408075,0.042616666666666664,0.04435416666666667,0.04545366666666667,0.04618333333333333,0.04615333333333333,0.046315833333333334,0.045943333333333336,0.04526616666666667,0.04434266666666667,0.042956,0.04084366666666667,0.03826516666666667,0.03512383333333333,0.031608,0.027527833333333335,0.023376666666666667,0.019280833333333334,0.015360166666666666,0.012051,0.009082333333333333,0.006622,0.0048618333333333335,0.003451333333333333,0.0024031666666666667,0.0016758333333333334,0.0011685,0.0007831666666666667,0.0005383333333333334,0.0003688333333333333,0.00025683333333333336,0.00017666666666666666,0.0001215,0.000091,0.00006383333333333333,0.000043666666666666666],"style":"bars","low":null,"high":null}],"guides":[{"label":"Monte Carlo, 95.45 %","axis":"x","value":-0.000016821427058990778},{"label":"Monte Carlo, 95.45 %","axis":"x","value":-0.000016652795270557093},{"label":"Value ± U","axis":"x","value":-0.000016822209123934518},{"label":"Value ± U","axis":"x","value":-0.000016652050135324737}]}],"monte_carlo":{"value":-0.0000167371021507314,"standard_uncertainty":4.383972679776525e-8,"interval":[-0.000016821427058990778,-0.000016652795270557093],"trials":6000000,"agrees":false,"shortest_interval":[-0.000016821246739988345,-0.000016652620201440707],"statement":"The linear result does not hold: the ends of value ± U lie up to 0.78 ppb from those of the Monte Carlo interval, beyond the numerical tolerance of 0.5 ppb. It errs on the safe side, as it contains the Monte Carlo interval."}}]');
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
INSERT INTO "runs" VALUES(1,'20261221-080747-a53c80','run','Incoming','L-1',1,'finished','',1.79784046725133919717e+09,1.79784410025133919715e+09,1.79784410025133919715e+09,1.79784400745133924486e+09,1.79784046725133919717e+09);
INSERT INTO "runs" VALUES(2,'20261221-080754-06125e','run','sequence','',1,'interrupted','Ctrl-C was pressed.',1.79784047450642156607e+09,1.79784049560642147065e+09,1.79784050250642156608e+09,NULL,1.79784047450642156607e+09);
INSERT INTO "runs" VALUES(3,'20261221-080757-f2a088','evaluate','Evaluation of log.txt','',0,'finished','',1.79784047776782870292e+09,1.79784047783253216742e+09,NULL,NULL,NULL);
INSERT INTO "runs" VALUES(4,'20261221-080802-ee6978','budget','Stopwatch, relative time error','',0,'finished','',1.79784048226183271407e+09,1.79784048237002825739e+09,NULL,NULL,NULL);
INSERT INTO "runs" VALUES(5,'20261221-080804-3c2112','run','missing','',0,'not_started','there is no sequence file ''missing.yaml''. Check the path, or name a shipped sequence: extended, inspection, manual, overnight, starter, watch.',1.79784048476167154307e+09,1.79784048481307339667e+09,NULL,NULL,NULL);
CREATE INDEX runs_by_lot ON runs (lot);
CREATE INDEX points_by_run ON points (run, generator, verdict, failed);
CREATE INDEX blocks_by_point ON blocks (point, number);
CREATE TRIGGER blocks_count_once BEFORE INSERT ON blocks WHEN EXISTS (
    SELECT 1 FROM blocks WHERE point = new.point AND number = new.number AND state != 'superseded'
) BEGIN SELECT raise(ABORT, 'a block would count twice'); END;
CREATE INDEX events_by_run ON events (run);
CREATE INDEX amendments_by_run ON amendments (run);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('points',6);
COMMIT;
PRAGMA user_version = 1;
