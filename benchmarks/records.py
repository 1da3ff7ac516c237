"""What seals cost, how fast `verify` and `sync` are, and how fast a full server answers.

Commands are timed whole, with Python's start. The server is PostgreSQL as installed, on loopback.
To fill it, twenty stations sync --synced inspections in all, in lots of twelve, and SQL then
repeats the server's rows under other names and dates.
With --synced 100000 nothing is repeated.
"""

import argparse
import contextlib
import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import workload_ours
from copies import BAD, GOOD, model_run, store
from postgres_server import Postgres, query

from guardband.central.sync import sync
from guardband.journal.audit import Audit
from guardband.journal.journal import Journal
from guardband.journal.run import Run

STATIONS, LOT_SIZE, READINGS, STEPS = 20, 12, 1800, 3000
_DAY = 86400

# Each repeat is a bench of its own, whose names end in its number.
_REPEAT = """
SET search_path = guardband_store;
SET session_replication_role = replica;  -- the repeats' seals do not hold, and none is read
CREATE TEMP TABLE n AS SELECT n, '.' || n AS x, n * 100 AS b, n * {step}::float AS t
    FROM generate_series(1, {times}) n;
INSERT INTO records SELECT bench + b, number, kind, subject || x, state,
    replace(topics, ' ', x || ' ') || x, time, content, previous, seal, data, bulk FROM records, n;
INSERT INTO runs SELECT name || x, bench + b, position - t FROM runs, n;
INSERT INTO inspections SELECT run || x, generator, position - t, lot_topic || x, serial_topic || x,
    started - t, verdict, summary, station, sequence, status, simulated, supplier, lot || x, model,
    serial || x, set_aside FROM inspections, n;
INSERT INTO results SELECT run || x, generator, step, point, round, evaluator, title, unit, value,
    expanded_uncertainty, lower_limit, upper_limit, verdict FROM results, n;
INSERT INTO units SELECT topic || x, supplier, lot || x, model, serial || x, simulated,
    first_inspected - t, outcome, first_pass, reasons, run || x FROM units, n;
INSERT INTO batches SELECT topic || x, (data::jsonb || jsonb_build_object(
    'lot', (data::jsonb ->> 'lot') || x, 'day', (data::jsonb ->> 'day')::date - (t / 86400)::int
))::text FROM batches, n;
"""


def timed(*arguments: object) -> tuple[float, float]:
    """Seconds by the clock, and of the command's own process."""
    before, start = os.times(), time.perf_counter()
    command = [sys.executable, "-m", "guardband", *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])


def sealing(folder: Path) -> float:
    """The time in making and checking seals, against the rest of the cheapest run there is."""
    spent = 0.0

    def counted(method):
        def call(*arguments):
            nonlocal spent
            start = time.thread_time()
            try:
                return method(*arguments)
            finally:
                spent += time.thread_time() - start

        return call

    Audit.add, Audit.seal = counted(Audit.add), counted(Audit.seal)
    with contextlib.chdir(folder):
        workload_ours.steps("10", "own")
        spent, start = 0.0, time.thread_time()
        assert workload_ours.steps(str(STEPS), "own")["check"]
    return spent / (time.thread_time() - start - spent)


def fill(out: Path, model: Run, count: int, readings: int) -> None:
    for number in range(count):
        lot = number // LOT_SIZE
        told = {"lot": f"{out.name}-{lot}", "supplier": f"Supplier {lot % 7}"}
        unit = BAD if number % 10 == 9 else GOOD, f"{out.name}-{number}"
        with Journal(out, "create") as journal:
            store(journal, model, *unit, model.started - (count - number) * 60, readings, **told)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000, help="for verify and sync")
    parser.add_argument("--inspections", type=int, default=100_000, help="on the server")
    parser.add_argument("--synced", type=int, default=1200)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    met = []

    def row(work: str, figure: str, target: str, good: bool) -> None:
        met.append(good)
        print(f"| {work} | {figure} | {target} | {'met' if good else 'MISSED'} |", flush=True)

    print("| Work | Figure | Target | |\n|---|---|---|---|")
    with TemporaryDirectory() as scratch, Postgres(durable=True) as server:
        folder, url = Path(scratch), server.url()
        model = model_run(folder / "model")
        model = replace(model, header=replace(model.header, simulated=False))
        share = sealing(folder)
        row("Sealing, of a step", f"{100 * share:.1f} %", "3 %", share <= 0.03)
        night = options.runs * READINGS
        for work, runs, each in (("inspections", options.runs, READINGS), ("long run", 1, night)):
            fill(folder / str(runs), model, runs, each)
            for command in (["verify"], ["sync", "--to", url]):
                wall, own = timed(*command, "--out", folder / str(runs))
                rate = runs * each / wall
                figure = f"{rate:,.0f} readings/s ({wall:.1f} s, {own:.1f} s its own)"
                row(f"`{command[0]}`, {runs:,} {work} of {each:,}", figure, "200,000", rate >= 2e5)
        server.emptied()
        for station in range(STATIONS):
            # The lot that is asked for has all its readings.
            fill(
                folder / f"B{station}", model, options.synced // STATIONS, READINGS * (not station)
            )
            sync(folder / f"B{station}", url)
        times = -(-options.inspections // options.synced) - 1
        query(url, _REPEAT.format(times=times, step=13 * _DAY))
        query(url, "VACUUM ANALYZE")
        ((held,),) = query(url, "SELECT count(*) FROM guardband.inspections")
        for command, target in (("history --serial B0-7", 1), ("lot B0-0", 1), ("quality", 2)):
            arguments = *command.split(), "--db", url, "--out", folder
            wall, own = map(
                median, zip(*(timed(*arguments) for _ in range(options.repeats)), strict=True)
            )
            figure = f"{wall:.2f} s ({own:.2f} s its own)"
            row(f"`{command}`, {held:,} on the server", figure, f"{target} s", wall <= target)
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
