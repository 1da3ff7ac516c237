"""Certificates, lot reports and run reports as PDF."""

import base64
import io
import os
import socket
import subprocess
import sys
from pathlib import Path

import pikepdf
import pytest
from PIL import Image
from support.journals import BAD, BORDERLINE, GOOD, Recording, amend, inspect, point, result
from support.papers import HOSTILE, attached, sheets, told, written

from guardband.journal.run import Laboratory
from guardband.report.papers import pdf

COMMANDS = (("certificate", "S-1"), ("lot", "L1"), ("report", "latest"))


def printed(cli, *command):
    (path,) = written(cli(*command, "--format", "pdf"))
    assert path.suffix == ".pdf"
    return path


def pictures(path):
    with pikepdf.open(path) as opened:
        return [o for o in opened.objects if isinstance(o, pikepdf.Stream) and "/Height" in o]


def logo(data, kind):
    return Laboratory("Lab", "", f"data:image/{kind};base64,{base64.b64encode(data).decode()}")


def test_each_is_numbered_a4_marked_simulated_and_carries_its_json(cli, out):
    inspect(out, BAD, lot="L1", simulated=True)
    paths = [printed(cli, *command) for command in COMMANDS]
    for path in paths:
        pages = sheets(path)
        for number, text in enumerate(pages, 1):
            assert "SIMULATED – not a measurement" in text
            assert f"Page {number} of {len(pages)}" in text
        assert "35.00 ± 0.23 ppm" in " ".join(pages)
        assert not {"\ufffd", "ﬁ"} & set("".join(pages))  # it can be searched
        with pikepdf.open(path) as opened:
            assert opened.open_metadata().pdfa_status == "3B"
            assert [round(float(x)) for x in opened.pages[0].MediaBox] == [0, 0, 595, 842]
            assert "file:" not in repr(list(opened.objects))
    certificate, lot, run = map(attached, paths)
    assert (certificate["outcome"], certificate["results"][0]["value"]) == ("rejected", BAD)
    assert certificate["seal"]["values"][0] in " ".join(sheets(paths[0]))
    assert lot | {"report": ""} == cli("lot", "L1", "--json").json | {"report": ""}
    assert run | {"report": ""} == cli("report", "--json").json | {"report": ""}


def test_the_shipped_inspections_certificate_has_two_pages_and_no_advice(cli, write):
    truth = "{serial: S-1, offset: 20.05 ppm}"
    bench = write(
        "s.yaml",
        f"""
        laboratory: {{name: Incoming inspection, address: "1 Works Road\\nNewtown\\nEngland"}}
        instruments:
          counter: {{driver: agilent_53131a, timebase_error: 0.2 ppm, simulate: yes}}
          unit: {{driver: agilent_33220a, wired_to: counter.1, simulate: {truth}}}
        """,
    )
    run = cli("run", "inspection", "--station", bench, "--lot", "L1", "--json").json
    cli("decide", "S-1", "accept", "--by", "QA inspector", "--reason", "Good enough for us")
    assert "would" in str(run["results"])
    pages = sheets(printed(cli, "certificate", "S-1"))
    assert len(pages) == 2
    assert "ACCEPTED by the inspector's decision" in pages[0]
    assert "upper bound" in " ".join(pages)
    assert "would" not in " ".join(pages)


@pytest.mark.parametrize("facts", ["", "Wide words, and many more of them. " * 12], ids=len)
def test_the_first_page_of_any_lot_report_is_the_one_to_sign(cli, out, facts):
    long = "Wide words, and many more of them. " * 12
    given = told(supplier=facts, customer=facts, operator=facts, condition=facts, lot_size=40)
    for n in range(12):
        name = inspect(
            out, (BORDERLINE, BAD)[n > 8], f"{n}{'W' * 50}", inspection=given, simulated=True,
            station=facts, laboratory=Laboratory("Lab", "1\n2\n3\n4"),
        )  # fmt: skip
        if n < 8:
            amend(out, name, "decision", "accept", f"{n} {long}")
    inspect(out, GOOD, "", inspection=told(lot_size=41), simulated=True)
    first, second, *_ = sheets(printed(cli, "lot", "L1"))
    assert "41 delivered: 8 accepted, 3 rejected, 1 undecided, 29 not inspected" in first
    assert ("Signature" in first, "Seal: gb1-" in first) == (True, True)
    assert "more units are on the following pages" in first
    assert "Signature" not in second


@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_names_stay_text(cli, out, name):
    inspect(out, GOOD, name, lot=name)
    for command in (("certificate", name), ("lot", name), ("report",)):
        path = printed(cli, *command)
        assert out in path.resolve().parents
        assert name in sheets(path)[0]
    assert attached(path)["generators"][0]["serial"] == name


def test_without_fonts_nothing_is_blank_and_no_two_names_look_alike(out, tmp_path, write):
    for n in range(4):  # enough for the renderer to keep fonts until the process ends
        inspect(out, GOOD, f"Žluť中{n}", lot="L1")
    fonts = write("fonts.conf", f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    command = ["-m", "guardband", "certificate", "--lot", "L1", "--format", "pdf"]
    environment = os.environ | {"FONTCONFIG_FILE": str(fonts), "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, *command, "--out", out], env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    text = sheets(Path(done.stdout.splitlines()[0].removeprefix("Certificate: ")))[0]
    for words in ("ACCEPTED", "Žluť[U+4E2D]0", "-10.35 ± 0.23 ppm", "Page 1 of"):
        assert words in text


def test_nothing_is_loaded_from_outside(cli, out, tmp_path):
    Image.new("RGB", (7, 7), "red").save(secret := tmp_path / "secret.png")
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/x"
        svg = (
            "<svg xmlns='http://www.w3.org/2000/svg' width='90' height='30'>"
            f"<style>@import url({url});</style><image href='{url}' width='9' height='9'/>"
            f"<image href='{secret.as_uri()}' width='9' height='9'/></svg>"
        )
        inspect(out, GOOD, laboratory=logo(svg.encode(), "svg+xml"))
        assert pictures(printed(cli, "certificate", "S-1")) == []
        page = [f"<img src='{url}'><img src='{secret.as_uri()}'>"]
        assert pictures(io.BytesIO(pdf.to_pdf(page, "x.json", {}))) == []
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(("mode", "kind"), [("RGBA", "png"), ("CMYK", "jpeg")])
def test_a_logo_is_printed(cli, out, mode, kind):
    Image.new(mode, (90, 30), (0, 90, 200, 100)).save(picture := io.BytesIO(), kind)
    inspect(out, GOOD, laboratory=logo(picture.getvalue(), kind))
    assert pictures(printed(cli, "certificate", "S-1"))


def test_a_run_that_died_has_a_report_too(cli, out):
    with Recording(out) as run:
        run.measure(point(), result(GOOD))
        run.writer.plan([point(2e3)])
    assert "the run died" in sheets(printed(cli, "report"))[0]


def test_without_the_extra_one_line_says_what_to_install(cli, out, monkeypatch):
    inspect(out, GOOD, lot="L1")
    monkeypatch.setitem(sys.modules, "plutoprint", None)
    pdfs = [(*command, "--format", "pdf") for command in COMMANDS]
    for command in (*pdfs, ("lot", "L1", "--bundle", "b.zip")):
        outcome = cli(*command)
        assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
        assert "pip install plutoprint" in outcome.err
    assert written(cli("certificate", "S-1", "--format", "dcc"))
