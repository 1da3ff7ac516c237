"""Plugins from folders and from entry points, and what happens when one is broken or clashes."""

import pytest
from support.runs import files, sequence, station

SHEET = "maker: Acme\nmodel: M1\nrole: generator\ncontrol: manual\n"
FOLDERS = "plugins: {drivers: drivers, evaluation: evaluation}"


def listed(cli, *more):
    return {
        entry["name"]: entry for entry in cli("driver", "list", "--json", *more).json["drivers"]
    }


@pytest.fixture
def bench(tmp_path):
    for folder in ("drivers", "evaluation"):
        (tmp_path / folder).mkdir()
    steps, instruments = files(tmp_path, sequence(frequencies="[1 kHz]"), station(head=FOLDERS))
    return steps, "--station", instruments


def test_the_list_gives_role_range_and_origin(cli, scaffold, bench):
    home = scaffold("counter")
    assert "acme" not in listed(cli)
    found = listed(cli, *bench[1:])
    assert [found["acme"][key] for key in ("role", "range", "origin")] == [
        "counter",
        "10 Hz to 100 MHz",
        str(home.parent.resolve()),
    ]
    assert found["agilent_33220a"]["origin"] == "guardband"
    assert not any(entry["fault"] for entry in found.values())


def test_an_entry_point_may_name_a_single_driver(cli, scaffold, install):
    scaffold("switch", "site/my_lab")
    install("guardband.drivers", "relay_box", "my_lab.acme")
    assert listed(cli)["relay_box"]["origin"] == "my-lab"
    assert cli("driver", "check", "relay_box").code == 0


def test_broken_plugins_are_named_and_harm_no_run_without_them(
    cli, scaffold, install, write, bench
):
    scaffold("generator", driver=[("", "raise SystemExit")])
    write("drivers/no_sheet/driver.py", "")
    write("drivers/bad_sheet.yaml", "role: toaster")
    write("evaluation/bad_maths.py", "1 / 0")
    install("guardband.drivers", "gone", "my_lab.gone")
    assert cli("run", *bench).code == 0

    faults = {name: e["fault"] for name, e in listed(cli, *bench[1:]).items() if e["fault"]}
    assert faults.keys() == {"acme", "no_sheet", "bad_sheet", "gone"}
    assert "SystemExit:  (driver.py, line" in faults["acme"]
    assert "gone is broken: the driver 'gone' from my-lab" in cli("driver", "list").out


@pytest.mark.parametrize(
    ("file", "used", "said"),
    [
        ("station.yaml", "agilent_33220a", "the driver 'acme' from"),
        ("sequence.yaml", "frequency_error", "the evaluator 'acme' from"),
    ],
)
def test_a_broken_plugin_stops_its_own_run_before_it_starts(
    cli, scaffold, write, bench, tmp_path, file, used, said
):
    scaffold("generator", driver=[("", "1 / 0")])
    write("evaluation/acme.py", "1 / 0")
    text = (tmp_path / file).read_text(encoding="utf-8")
    write(file, text.replace(used, "acme"))
    done = cli("run", *bench)
    assert (done.code, said in done.err, "ZeroDivisionError" in done.err) == (2, True, True)


@pytest.mark.parametrize(
    ("file", "said"),
    [
        ("drivers/Agilent_33220A.yaml", "two drivers are called"),
        ("evaluation/frequency_error.py", "two evaluators are called"),
    ],
)
def test_a_clash_with_a_shipped_name_is_an_error(cli, write, bench, file, said):
    path = write(file, SHEET)
    done = cli("run", *bench)
    assert (done.code, said in done.err, path.name in done.err) == (2, True, True)


def test_a_clash_between_a_folder_and_a_package_is_an_error(cli, write, install, bench):
    write("drivers/m1.yaml", SHEET)
    write("site/my_lab/m1.yaml", SHEET)
    install("guardband.drivers", "my_lab", "my_lab")
    done = cli("driver", "list", *bench[1:])
    assert (done.code, "two drivers are called 'm1'" in done.err) == (2, True)
