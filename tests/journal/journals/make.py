"""Write the stored journal of the present format. Once a format is released, its files stay."""

import io
import json
import sqlite3
import sys
import tempfile
from contextlib import chdir, closing, redirect_stdout, suppress
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from support import runs
from support.full_journal import fill, tables
from support.stored_journals import STORED

from guardband.cli import main
from guardband.journal.codec import decode, encode
from guardband.journal.database import FORMAT, schema
from guardband.journal.journal import Journal
from guardband.journal.run import Header

FILES = {
    "bench.yaml": """\
laboratory: {name: Incoming inspection, country: CZ}
ambient: {sensor: room.101, every: 20 min}
instruments:
  counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, simulate: yes}
  dmm: {driver: hp_34401a, simulate: yes}
  room: {driver: keysight_34970a_thermocouple, simulate: yes}
  gen1:
    driver: agilent_33220a
    wired_to: [counter.1, dmm]
    simulate: {serial: R1, offset: 20 ppm, answers: {Mains current: 0.16 A}}
""",
    "receiving.yaml": """\
name: Receiving
revision: C
warm_up: 1 h
parameters: {tolerance: ±10 ppm}
steps:
  - {name: Housing, sweep: {generator: all}, ask: {question: Is it undamaged?, expect: yes}}
  - name: Mains current
    sweep: {generator: all}
    ask: {reading: Read the clamp., unit: A, U: 0.01 A, k: 2}
    evaluate: {use: limit, limits: {min: 0.05 A, max: 0.3 A}}
  - {name: Cable, ask: {instruction: Use the short cable.}}
  - wait: 30 s
  - {include: frequency.yaml, with: {limits: $tolerance}}
  - name: Flatness
    sweep: {generator: all, frequency: [1 kHz, 50 kHz]}
    set: {waveform: sine, amplitude: 2 Vpp}
    measure: {quantity: ac_voltage, readings: 3}
    evaluate: {use: flatness, limits: ±0.5 dB}
""",
    "frequency.yaml": "parameters: {limits: spec}" + runs.sequence("", "", "[1 MHz]", "$limits"),
    "log.txt": "".join(f"{1000 + n % 5 / 1000}\n" for n in range(12)),
    "model.yaml": "model: a / b\ninputs:\n  a: {value: 1, u: 0.1}\n  b: {value: 2, u: 0.1}\n",
}
SIGNED = "--by QA --reason Agreed"
COMMANDS = (
    "run receiving.yaml --station bench.yaml --param tolerance=±20ppm --lot R --lot-size 2 "
    "--supplier Acme --received 2026-06-01 --condition Sound",
    f"decide R1 accept {SIGNED}",
    f"plan R --use frequency.yaml --station bench.yaml {SIGNED}",
    f"set-aside latest --serial R1 {SIGNED}",
    "evaluate log.txt --use frequency_error --set nominal=1kHz",
    "budget model.yaml",
)


def guardband(command):
    printed = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
    with redirect_stdout(printed), suppress(SystemExit):
        main(command.split())
    assert printed.buffer.getvalue(), command
    return printed.buffer.getvalue().decode()


def literal(value):
    if isinstance(value, float):  # SQLite does not read every decimal back to the last bit
        return f"hex_float('{value.hex()}')"
    if isinstance(value, bytes):
        return f"X'{value.hex()}'"
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    return "NULL" if value is None else str(value)


def elsewhere(begin):
    """The files' paths are stored, and those of this computer are of no interest."""

    def begun(journal, header, started):
        text = encode(Header, header).replace(Path.cwd().as_posix(), "/bench")
        return begin(journal, decode(Header, text), started)

    return begun


def make():
    Journal.begin = elsewhere(Journal.begin)
    fill(Path("results"))
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")
    for command in COMMANDS:
        guardband(command)
    runs.run(Path.cwd(), runs.sequence(), runs.station(), runs.StopAt("F, gen1, 1 MHz", 7))
    documents, lines = {}, [f"BEGIN;\n{schema()}"]
    with closing(sqlite3.connect("results/journal.sqlite")) as db:
        for (name,) in db.execute("SELECT name FROM runs ORDER BY id").fetchall():
            readings = guardband(f"report {name} --format csv --readings").splitlines()
            documents[name] = json.loads(guardband(f"report {name} --json"))
            documents[name]["raw_readings"] = len(readings) - 1
            del documents[name]["report"]
        for table in tables(db):
            rows = (",".join(map(literal, row)) for row in db.execute(f"SELECT * FROM {table}"))
            lines += [f"INSERT INTO {table} VALUES({row});" for row in rows]
    lines.append(f"PRAGMA user_version = {FORMAT};\nCOMMIT;\n")
    listed = ",\n".join(f'"{n}": {json.dumps(d, ensure_ascii=False)}' for n, d in documents.items())
    for suffix, text in (("sql", "\n".join(lines)), ("json", f"{{\n{listed}\n}}\n")):
        (STORED / f"format-{FORMAT}.{suffix}").write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        make()
