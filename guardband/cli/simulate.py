"""guardband simulate: serve a station's twins to any client."""

from typing import Annotated

import typer

from guardband.cli.options import Json


def command(
    station: Annotated[
        str, typer.Argument(metavar="STATION", help="A station file, or a shipped one's name.")
    ],
    as_json: Json = False,
) -> None:
    """Serve a station's simulated instruments on this computer until stopped."""
    import json
    import sys

    from guardband.cli.printing import print_table, say
    from guardband.clock import Clock, SimulatedClock, Stopped
    from guardband.instruments.locks import served
    from guardband.instruments.station import load_station
    from guardband.simulation.bench import SimulatedBench
    from guardband.workflow.signals import stop_on_signals

    loaded = load_station(station)
    twins = [i for i in loaded.instruments.values() if i.simulate is not None and not i.manual]
    if not twins:
        raise loaded.section.error(
            "The station has no simulated instrument with remote control",
            "Add 'simulate: yes' to each instrument that should be served.",
        )
    # A client sleeps by its own clock, so time never stands still here, even at speed max.
    bench = SimulatedBench(
        loaded,
        SimulatedClock(loaded.speed or 1.0),
        warm_for=max(twin.datasheet.warm_up for twin in twins),
        skip_waits=loaded.speed is None,
    )
    clock = Clock()
    with stop_on_signals(clock), bench, served(bench.resources.values()):
        if as_json:
            print(json.dumps(bench.resources))
        else:
            rows = ((i.name, i.datasheet.model, bench.resources[i.name]) for i in twins)
            print_table(("Instrument", "Model", "Resource"), rows)
        sys.stdout.flush()
        say("SIMULATED instruments, warmed up. Ctrl-C stops them.", stderr=True)
        try:
            clock.sleep(float("inf"))
        except Stopped:
            say("Stopped.", stderr=True)
