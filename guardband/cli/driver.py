"""guardband driver: list drivers, write a new one, check one, and replay its traffic."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from guardband.cli.options import RESULTS, Json

command = typer.Typer(help="List, write and check drivers.", no_args_is_help=True)

Station = Annotated[
    str | None,
    typer.Option("--station", metavar="STATION", help="Also look in this station's folders."),
]
_DRIVER = "A driver's name, or the path of its folder."


class Role(StrEnum):
    generator = "generator"
    counter = "counter"
    voltmeter = "voltmeter"
    oscilloscope = "oscilloscope"
    switch = "switch"


@command.command("list")
def list_(station: Station = None, as_json: Json = False) -> None:
    """Show each driver with its role, range and origin."""
    from dataclasses import asdict

    from guardband.cli.printing import print_json, print_table, say
    from guardband.conformance.catalogue import list_drivers
    from guardband.conformance.subject import plugins_of

    entries = list_drivers(plugins_of(station))
    if as_json:
        print_json({"format": 1, "drivers": [asdict(entry) for entry in entries]})
        return
    rows = (
        (
            e.name,
            "BROKEN" if e.fault else e.role + ", manual" * (e.control == "manual"),
            f"{e.maker} {e.model}",
            e.range,
            e.origin,
        )
        for e in entries
    )
    print_table(("Driver", "Role", "Instrument", "Range", "Origin"), rows)
    for entry in (entry for entry in entries if entry.fault):
        say(f"{entry.name} is broken: {entry.fault}", "yellow")


@command.command()
def new(
    name: Annotated[str, typer.Argument(metavar="NAME", help="Such as acme_fg100.")],
    role: Annotated[Role, typer.Option("--role", help="What the instrument is.")],
    folder: Annotated[
        Path, typer.Option("--folder", metavar="DIR", help="The folder that holds your drivers.")
    ] = Path("drivers"),
) -> None:
    """Write a working driver, data sheet, twin and test to start from."""
    from guardband.cli.printing import print_table, say
    from guardband.conformance.scaffold import PURPOSES, write_scaffold

    home, files = write_scaffold(name, role.value, folder)
    print_table(
        ("File", "Holds"), ((str(home / file), PURPOSES[kind]) for kind, file in files.items())
    )
    say("")
    say("They work as they are, on the twin:")
    say(f"  guardband driver check {_word(home)}")
    say(f"  guardband run {_word(home / 'sequence.yaml')} --station {_word(home / 'station.yaml')}")
    say(f"  pytest {_word(home)}")
    say("Every command and figure in them is a placeholder. Replace each from the manual, then:")
    say(f"  guardband driver check {_word(home)} --resource ADDRESS")


@command.command()
def check(
    driver: Annotated[str, typer.Argument(metavar="DRIVER", help=_DRIVER)],
    station: Station = None,
    resource: Annotated[
        str | None,
        typer.Option("--resource", metavar="ADDRESS", help="Use this real one, not the twin."),
    ] = None,
    pairs: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="A station key, such as timeout=10 s."),
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask before using a real one.")] = False,
    out: Annotated[
        Path, typer.Option("--out", metavar="DIR", help="The transcript goes in DIR/driver-checks.")
    ] = RESULTS,
    as_json: Json = False,
) -> None:
    """Put a driver through all that a run relies on, and save the traffic."""
    from guardband.cli.driver_check import conduct_check
    from guardband.config.document import Section
    from guardband.conformance.check import Conformance
    from guardband.conformance.subject import find_driver, prepare

    subject = prepare(find_driver(driver, station), resource, Section.from_pairs(pairs or ()).data)
    raise typer.Exit(conduct_check(Conformance(subject), yes, out, as_json))


@command.command()
def replay(
    transcript: Annotated[
        Path, typer.Argument(metavar="TRANSCRIPT", help="From 'driver check' or 'run --trace'.")
    ],
    driver: Annotated[
        str | None, typer.Option("--driver", metavar="DRIVER", help=f"Only this one. {_DRIVER}")
    ] = None,
    station: Station = None,
) -> None:
    """Test that drivers still do what they did in a transcript. No instrument is opened."""
    from functools import cache, partial

    from guardband.cli.printing import say
    from guardband.conformance import replay
    from guardband.conformance.subject import find_driver, named_driver

    if driver is None:
        outcome = replay.replay(transcript, cache(partial(named_driver, station=station)))
    else:
        plugin = find_driver(driver, station)
        outcome = replay.replay(transcript, {plugin.name: plugin}.get)
    if outcome.difference:
        say(f"FAIL: {outcome.difference}", "bold red")
        raise typer.Exit(1)
    drivers = ", ".join(sorted(outcome.drivers))
    say(f"PASS: {outcome.calls} calls went as recorded ({drivers}).", "green")


def _word(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
