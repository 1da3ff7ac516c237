"""The guide to writing a driver, followed as it is printed."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from guardband.conformance import check

PAGE = (Path(__file__).parents[2] / "docs" / "writing-a-driver.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r'^```\w+ title="(.+)"\n((?s:.*?))^```', PAGE, re.MULTILINE))
NEW, *COMMANDS = (
    shlex.split(line)[1:]
    for block in re.findall(r"^```sh\n((?s:.*?))^```", PAGE, re.MULTILINE)
    for line in block.splitlines()
    if line.startswith("guardband ")
)


@pytest.fixture
def followed(cli, write):
    assert cli(*NEW).code == 0
    for name, text in FILES.items():
        write(name, text)


@pytest.mark.usefixtures("followed")
def test_every_command_passes(cli):
    assert len(FILES["drivers/afg3152c/driver.py"].splitlines()) <= 30
    for command in COMMANDS:
        done = cli(*command)
        assert done.code == 0, done.out + done.err
    (report,) = Path("results").glob("*/report.html")
    assert "AFG3152C data sheet, 1 year (figure unconfirmed)" in report.read_text(encoding="utf-8")


@pytest.mark.usefixtures("followed")
def test_the_same_drivers_from_a_package(cli, write, install):
    project = tomllib.loads(FILES["pyproject.toml"])["project"]
    ((group, entries),) = project["entry-points"].items()
    write("site/my_lab/__init__.py", "")
    shutil.move("drivers", "site/my_lab")
    write("site/my_lab/drivers/__init__.py", "")
    install(group, *entries.popitem())
    write("bench.yaml", FILES["bench.yaml"].partition("\n")[2])
    assert cli("driver", "check", "afg3152c").code == 0
    assert cli("check", "manual", "--station", "bench.yaml").code == 0


def test_every_probe_is_on_the_page():
    probes = ["data sheet", *check._FIRST, *check._OF_METERS, *check._OF_TRACES, *check._LAST]
    table = PAGE.partition("| Probe |")[2].partition("\n\n")[0]
    assert re.findall(r"^\| ([a-z -]+) \|", table, re.MULTILINE) == probes
