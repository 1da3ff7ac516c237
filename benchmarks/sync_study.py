"""Kill `sync` or the server at random moments while four stations copy at once, then compare.

Each station is a forked process, so that a kill falls into the copying and not into Python's
start. Batches are made small, so that there are many. Usage: sync_study.py [KILLS]
"""

import multiprocessing
import random
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

from copies import BAD, GOOD, model_run, store
from postgres_server import Postgres, query

from guardband.central import sync as copying
from guardband.central.connection import ServerError
from guardband.central.journal import CentralJournal
from guardband.journal.journal import Journal
from guardband.journal.run import Amendment, Run
from guardband.report.dossier import Dossiers
from guardband.report.exports.export import run_document
from guardband.report.exports.lot_export import lot_json
from guardband.report.trends.quality import Selection, quality
from guardband.workflow.verification import verify_central

STATIONS, READINGS = 4, 90
_SERVER = 0.3  # its share of the kills
_TWO_WAYS = "SHARED"  # a lot that all stations inspect


def _station(out: Path, url: str) -> None:
    copying._MOST_ENTRIES = 3
    with suppress(ServerError):
        copying.sync(out, url, thorough=False)


def _measure(out: Path, model: Run, draw: random.Random, number: int) -> None:
    lot = _TWO_WAYS if draw.random() < 0.1 else f"{out.name}-{number // 6}"
    status = draw.choice(["finished"] * 5 + ["interrupted"])
    with Journal(out, "create") as journal:
        for unit in journal.units(limit=3):
            if unit.status == "interrupted" and draw.random() < 0.5:
                writer = journal.writer(unit.run)
                writer.reopen()
                writer.end("finished", time.time())
            elif not unit.set_aside and draw.random() < 0.05:
                aside = Amendment(time.time(), unit.instrument, "set_aside", "", "QA", "Cable")
                journal.amend(unit.run, aside)
        generator, serial = (
            draw.choice([GOOD, GOOD, BAD]),
            f"{out.name}-{draw.randrange(number + 1)}",
        )
        store(journal, model, generator, serial, time.time(), READINGS, status, lot=lot)


def study(server: Postgres, model: Run, folder: Path, kills: int, seed: int = 1) -> Counter:
    """Counts only kills that met a station at work."""
    draw, url, counts = random.Random(seed), server.emptied(), Counter()
    outs = [folder / f"B{n}" for n in range(STATIONS)]
    fork, longest = multiprocessing.get_context("fork"), 0.6
    while counts["sync"] + counts["server"] < kills:
        for out in outs:
            _measure(out, model, draw, counts["rounds"])
        stations = [fork.Process(target=_station, args=(out, url)) for out in outs]
        for station in stations:
            station.start()
        time.sleep(draw.uniform(0, longest))
        working = [station for station in stations if station.is_alive()]
        longest *= 1.05 if working else 0.7  # to about as long as a round takes on this computer
        victim = working and (
            "server" if draw.random() < _SERVER or not counts["server"] else "sync"
        )
        if victim == "server":
            server.kill()
        elif victim:
            draw.choice(working).kill()
        for station in stations:
            station.join()
            assert station.exitcode in (0, -9), f"a station ended with {station.exitcode}"
        if victim == "server":
            server.start()
        counts.update(["rounds", victim or "too late"])
    for out in outs:
        copying.sync(out, url)
    counts["runs"] = compare(outs, url)
    return counts


def compare(outs: list[Path], url: str) -> int:
    assert verify_central(url).findings == []
    runs, outcomes, first_passes = [], {}, 0
    for out in outs:
        with Journal(out) as own, CentralJournal(url, out) as central:
            central.out = out  # so that the paths in the documents agree
            for unit in own.units():
                here, there = (run_document(j, j.run(unit.run)) for j in (own, central))
                assert here == there, unit.run
                here, there = (
                    [row[1:] for row in j.all_readings(unit.run)] for j in (own, central)
                )
                assert (len(here), here) == (READINGS, there), unit.run
                runs.append(unit.run)
            for name in {unit.lot for unit in own.units()}:
                lot = Dossiers(own).lot(name)
                outcomes |= {(name, unit.serial): unit.outcome for unit in lot.units}
                if name != _TWO_WAYS:
                    there = lot_json(central, Dossiers(central).lot(name), out)
                    assert lot_json(own, lot, out) == there, name
            first_passes += quality(own, Selection(simulated=True)).total.first_pass
    assert sorted(runs) == sorted(
        run for (run,) in query(url, "SELECT run FROM guardband.inspections")
    )
    assert query(url, "SELECT count(*) FROM guardband.results") == [(6 * len(runs),)]
    listed = query(url, "SELECT lot, serial, outcome FROM guardband.units")
    assert sorted(listed) == sorted((*unit, outcome) for unit, outcome in outcomes.items())
    with CentralJournal(url, outs[0]) as central:
        assert quality(central, Selection(simulated=True)).total.first_pass == first_passes
    return len(runs)


def main() -> None:
    kills = int(sys.argv[1]) if sys.argv[1:] else 100
    with Postgres() as server, tempfile.TemporaryDirectory() as scratch:
        counts = study(server, model_run(Path(scratch) / "model"), Path(scratch), kills)
    print(
        f"{counts['sync']} kills of sync and {counts['server']} of the server, in "
        f"{counts['rounds']} rounds: all {counts['runs']} runs are there once, and read the same."
    )


if __name__ == "__main__":
    main()
