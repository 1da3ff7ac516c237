"""What goes to a supplier, and what must not."""

import csv
import io
import json
import re
import shlex
import socket
import zipfile

import pytest
from support.journals import BAD, BORDERLINE, GOOD, Recording, amend, inspect, point, result
from support.papers import HOSTILE, attached, sheets, written
from support.runs import sequence, station

from guardband.errors import Notice

STATION = """
instruments:
  counter: {driver: any, resource: "TCPIP0::cnt-7.lab.example::5025::SOCKET"}  # was 192.0.2.44
  gen1:
    resource: GPIB0::10::INSTR
    adapter: PRLGX-ASRL::/dev/ttyUSB3::INTFC
  meter: {resource: TCPIP::fermat::INSTR}
  gen2: {resource: USB0::0x0957::0x0407::BAD-1::INSTR}
  switch: {resource: Bench4Switch}
"""
ADDRESSES = (
    "TCPIP0::cnt-7.lab.example::5025::SOCKET", "CNT-7.lab.example", "192.0.2.44", "fermat",
    "GPIB0::10::INSTR", "/dev/ttyUSB3", "USB0::0x0957::0x0407::BAD-1::INSTR", "Bench4Switch",
)  # fmt: skip


@pytest.fixture
def bundle(cli):
    """Each member's text: of a PDF, its pages and its attachment."""

    def make(lot="L1"):
        def text(name, data):
            if name.endswith(".pdf"):
                return " ".join([*sheets(data), json.dumps(attached(data), ensure_ascii=False)])
            return data.decode("utf-8-sig")

        with zipfile.ZipFile(written(cli("lot", lot, "--bundle", "b.zip"))[-1]) as archive:
            assert len(set(archive.namelist())) == len(archive.namelist())
            return {name: text(name, archive.read(name)) for name in archive.namelist()}

    return make


def holding(members, *words):
    """Blind to case, and to where a PDF breaks its lines."""
    return [
        (word, name)
        for name, text in members.items()
        for word in words
        if word.lower() in (name + text).lower().replace(" ", "")
    ]


def test_the_supplier_can_repeat_a_finding_from_it(cli, write, bundle, tmp_path):
    write("private/q.yaml", sequence("name: Incoming\nwarm_up: 1 h"))
    bench = write("s.yaml", station(gen1="", gen2="offset: 35 ppm"))
    run = cli("run", "private/q.yaml", "--station", bench, "--lot", "L1", "--json").json["run"]
    members, folder = bundle(), f"rejected/unit-S2/{run}"
    assert set(members) == {
        "README.txt", "lot-L1.pdf", "lot.json",
        "certificates/certificate-S1.pdf", "certificates/certificate-S2.pdf",
        f"{folder}/readings.csv", f"{folder}/results.csv", f"{folder}/procedure/q.yaml",
    }  # fmt: skip
    readings = list(csv.DictReader(io.StringIO(members[f"{folder}/readings.csv"])))
    assert [(row["serial"], row["simulated"]) for row in readings] == [("S2", "true")] * 24
    assert members["README.txt"].startswith("SIMULATED")
    assert holding(members, "private", tmp_path.name, "timebase_error") == []
    assert "issue 1" in members["certificates/certificate-S2.pdf"]

    zipfile.ZipFile("b.zip").extractall()
    command = re.search("guardband (run .*)", members["README.txt"])[1]
    again = cli(*shlex.split(command.replace("YOUR-STATION", "s")), "--json").json
    assert [each["verdict"] for each in again["generators"]] == ["pass", "fail"]


def test_no_address_leaves_wherever_it_was_written(out, bundle):
    said = f"No answer from {', '.join(ADDRESSES)}, nor from 198.51.100.7: timed out."
    files = {"/b/s.yaml": STATION, "/b/q.yaml": f"name: Q  # {said}\n", "/b/i/x.yaml": f"# {said}"}
    header = {"files": files, "station_file": "/b/s.yaml", "sequence_file": "/b/q.yaml"}
    with Recording(out, {"gen1": "BAD-1"}, "L1", station=f"At {ADDRESSES[0]}", **header) as run:
        run.measure(point(), result(BAD, warnings=(Notice("odd", said),)))
        run.measure(point(20e6), *point().errors((Notice("no_answer", said),)))
        run.event("warning", "not_reset", said)
        run.event("error", "output_on", said)
        run.end("interrupted", said)
    amend(out, inspect(out, BORDERLINE, "OPEN", lot="L1", **header), "decision", "accept", said)
    members = bundle()
    assert holding(members, *ADDRESSES, "lab.example", "198.51.100", "::") == []
    assert "No answer from [withheld]" in members["certificates/certificate-BAD-1.pdf"]
    assert "ACCEPTED by the inspector" in members["certificates/certificate-OPEN.pdf"]
    assert members[f"rejected/unit-BAD-1/{run.name}/procedure/q.yaml"].startswith("name: Q  # No")
    assert f"rejected/unit-BAD-1/{run.name}/procedure/i/x.yaml" in members


def test_nor_in_the_message_of_a_real_link_that_failed(cli, write, bundle):
    with socket.socket() as ours:  # bound and not listening, so it refuses
        ours.bind(("127.0.0.1", 0))
        address = f"TCPIP::127.0.0.1::{ours.getsockname()[1]}::SOCKET"
        dead = f"  gen2: {{driver: agilent_33220a, wired_to: counter.2, resource: '{address}'"
        bench = write("s.yaml", f"{station()}{dead}, serial: S2, timeout: 1 s}}")
        brief = sequence(frequencies="[1 kHz]").replace("1 s", "10 ms").replace("2 s", "0 s")
        cli("run", write("q.yaml", brief), "--station", bench, "--lot", "L1", "--keep-going")
    assert cli("decide", "S2", "reject", "--by", "QA", "--reason", "Dead").code == 0
    assert address in cli("lot", "L1", "--json").out
    assert holding(bundle(), "127.0.0.1", "TCPIP") == []


def test_nothing_of_another_lot_leaves_and_the_outcome_stays(cli, out, bundle):
    other = inspect(out, 47e-6, "TWICE", lot="RIVAL-9", title="Secret procedure")
    inspect(out, GOOD, "THEIRS", lot="RIVAL-9")
    inspect(out, GOOD, "TWICE", lot="L1")
    reason = f"Repaired since lot rival-9, run {other}"
    cli("decide", "TWICE", "accept", "--lot", "L1", "--waive", "failed_elsewhere", "--by", "QA",
        "--reason", reason)  # fmt: skip
    members = bundle()
    assert holding(members, "RIVAL", other, "THEIRS", "47.00", "4.7e-05", "Secret") == []
    copy = members["certificates/certificate-TWICE.pdf"]
    for words in ("ACCEPTED by", "waiving failed_elsewhere", "outside this lot", "Repaired since"):
        assert words in copy
    (own,) = written(cli("certificate", "TWICE", "--lot", "L1"))
    assert "RIVAL-9" in own.read_text(encoding="utf-8")


def test_hostile_names_are_safe_in_the_archive(out, bundle):
    names = (*HOSTILE, "..\\x", "NUL", "/")
    for name in names:
        inspect(out, BAD, name, lot="../x")
    members = bundle("../x")
    assert [n for n in members if not re.fullmatch(r"([\w-]+/)*[\w-]+\.\w+", n, re.ASCII)] == []
    assert sum(name.startswith("certificates/") for name in members) == len(names)
    assert tuple(unit["serial"] for unit in json.loads(members["lot.json"])["units"]) == names


@pytest.mark.parametrize("name", ["results", "a/b/c.zip", "results/journal.sqlite"])
def test_a_bad_place_gets_one_message(cli, out, name):
    inspect(out, GOOD, lot="L1")
    outcome = cli("lot", "L1", "--bundle", name)
    assert (outcome.code > 0, outcome.err.count("\n")) == (True, 1)
    assert cli("lot", "L1").code == 0
