"""Many inspections quickly: one simulated run is measured, and stored again and again."""

from dataclasses import replace
from pathlib import Path

from guardband.api.run import run
from guardband.journal.journal import Journal
from guardband.journal.procedure import InspectionPlan
from guardband.journal.run import Run

GOOD, BAD = "gen1", "gen2"


def model_run(out: Path, sequence: str | Path = "inspection", station="simulated") -> Run:
    name = run(sequence, station=station, out=out).name
    with Journal(out) as journal:
        return journal.run(name)


def store(
    journal: Journal,
    model: Run,
    generator: str,
    serial: str,
    started: float,
    readings: int = 0,
    status: str = "finished",
    **inspection: str,
) -> str:
    """One generator's part of the model, with its results and budgets and made-up readings."""
    points = [point for point in model.points if point.plan.generator == generator]
    procedure, told = (
        model.header.procedures[generator],
        replace(model.header.inspection, **inspection),
    )
    header = replace(model.header, inspection=told, procedures={generator: procedure})
    writer = journal.begin(header, started)
    with journal.adding():
        if told.lot and not journal.plans(told.lot):
            journal.add_plan(told.lot, InspectionPlan(procedure, started, writer.name))
        for instrument in model.instruments:
            if instrument.name == generator:
                writer.instrument(replace(instrument, serial=serial))
            elif instrument.role != "generator":
                writer.instrument(instrument)
        for stored, point in zip(writer.plan(p.plan for p in points), points, strict=True):
            block = writer.begin_block(stored, 1, started, point.applied)
            for n in range(readings // len(points)):
                writer.reading(block, n + 1, started + n, float(n), 1e3 + n % 97 * 1e-6)
            writer.end_block(block)
            writer.results(stored, point.results, point.circumstances)
    writer.end(status, started + 1800)
    return writer.name
