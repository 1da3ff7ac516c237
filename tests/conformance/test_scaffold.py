"""`driver new`: what it writes works, says that it is unconfirmed, and overwrites nothing."""

import re
import runpy
from pathlib import Path

import pytest

ROLES = ("generator", "counter", "voltmeter", "oscilloscope", "switch")


def run(cli, home):
    return cli("run", home / "sequence.yaml", "--station", home / "station.yaml", "--json")


@pytest.mark.parametrize("role", ROLES)
def test_each_role_passes_its_own_test_and_its_run(cli, role):
    done = cli("driver", "new", "acme", "--role", role)
    home = Path("drivers", "acme")
    assert (done.code, f"guardband driver check {home}" in done.out) == (0, True)
    for source in home.glob("*.py"):
        imported = re.findall(r"^(?:from|import) (guardband\S*)", source.read_text("utf-8"), re.M)
        assert {module.rpartition(".")[0] for module in imported} == {"guardband.api"}

    (test,) = (
        f for n, f in runpy.run_path(str(home / "test_acme.py")).items() if n.startswith("test_")
    )
    test()  # which is the conformance check

    done = run(cli, home)
    assert (done.code, done.json["verdict"]) == (0, "pass")
    report = Path(done.json["report"]).read_text(encoding="utf-8")
    assert "acme" in report
    if role == "generator":
        assert "acme data sheet, 1 year (figure unconfirmed)" in report
        assert "acme's limits have not been confirmed" in str(done.json["results"][0]["warnings"])
    elif role != "switch":  # which has no figure that enters a result
        assert "acme's accuracy have not been confirmed" in report.replace("&#39;", "'")


def test_a_stated_time_base_does_not_hide_a_counters_other_placeholders(cli, scaffold):
    stated = ('driver: "acme"', 'driver: "acme"\n    timebase_error: 1 ppm')
    for result in run(cli, scaffold("counter", station=[stated])).json["results"]:
        assert "unconfirmed_figure" in {warning["code"] for warning in result["warnings"]}


@pytest.mark.parametrize("name", ["null", "json", "a"])
def test_a_name_that_means_something_to_yaml_or_python_stays_a_name(cli, name):
    assert cli("driver", "new", name, "--role", "generator", "--folder", "my lab").code == 0
    home = Path("my lab", name)
    assert cli("check", home / "sequence.yaml", "--station", home / "station.yaml").code == 0


@pytest.mark.parametrize(
    ("name", "said"),
    [
        *(
            (name, "cannot be a driver's name")
            for name in ("", "../up", "a b", "Acme", "33x", "_x", 'a"b', "${x}", "a\n", "x" * 41)
        ),
        *((name, "reserved") for name in ("class", "test_x", "nul", "conformance_source")),
        ("agilent_33220a", "already, from guardband"),
    ],
)
def test_a_bad_name_is_refused_and_nothing_is_written(cli, tmp_path, name, said):
    done = cli("driver", "new", name, "--role", "generator")
    assert (done.code, said in done.err, len(done.err.splitlines())) == (2, True, 1)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("mine", "said"),
    [
        ("drivers/acme/driver.py", "exists already"),
        ("drivers/acme.yaml", "There is a driver 'acme' already"),
        ("drivers", "cannot be written"),
    ],
)
def test_nothing_is_overwritten(cli, write, tmp_path, mine, said):
    path = write(mine, "mine")
    done = cli("driver", "new", "acme", "--role", "counter")
    assert (done.code, said in done.err) == (2, True)
    assert [p for p in tmp_path.rglob("*") if p.is_file()] == [path]
    assert path.read_text(encoding="utf-8") == "mine"


def test_a_new_setting_needs_no_change_to_the_engine(cli, scaffold):
    control = '    phase = ScpiInstrument.control("PHAS?", "PHAS %g", "Control the phase.")\n'
    home = scaffold(
        "generator",
        datasheet=[("settings:\n", "settings:\n  phase: {unit: none, min: 0, max: 360}\n")],
        driver=[
            ("    shape =", f"{control}    shape ="),
            ('"offset": "offset",', '"offset": "offset", "phase": "phase",'),
        ],
        twin=[("    on =", '    phase = Number("PHASe", 0, 0, 360)\n    on =')],
        sequence=[("frequency: [1 kHz, 1 MHz]", "phase: [0, 90]")],
    )
    done = run(cli, home)
    assert (done.code, [result["point"]["phase"] for result in done.json["results"]]) == (
        0,
        [0, 90],
    )


def test_a_new_quantity_needs_no_change_to_the_engine(cli, scaffold):
    quantity = "quantities:\n  distortion: {unit: 1, accuracy: {absolute: 0.01 %}}\n"
    home = scaffold(
        "voltmeter",
        datasheet=[("quantities:\n", quantity)],
        driver=[('"ACV"}', '"ACV", "distortion": "THD"}')],
        twin=[
            ('"ACV", "ACV"', '"ACV", "ACV|THD"'),
            ("return self.reading", 'return 0.002 if self.function == "THD" else self.reading'),
        ],
        sequence=[
            ("ac_voltage", "distortion"),
            ("amplitude_error, limits: spec", "limit, limits: {max: 0.5 %}"),
        ],
    )
    done = run(cli, home)
    assert done.code == 0
    assert [result["value"] for result in done.json["results"]] == pytest.approx([0.002] * 2)
