"""One unit's certificate, with what ISO/IEC 17025 section 7.8 asks of a report."""

import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from guardband.acceptance import lot
from guardband.errors import InputError, suggest
from guardband.journal.journal import Journal
from guardband.journal.run import Run, UnitSummary
from guardband.report import outline, run_facts
from guardband.report.basis import basis
from guardband.report.filenames import page_name
from guardband.report.files import write_page
from guardband.report.notes import Notes
from guardband.report.page import render
from guardband.report.wording import count_text, quantity_text, settings_text


def write_certificate(journal: Journal, run_name: str, instrument: str) -> Path:
    run = journal.run(run_name)
    page = certificate_page(journal, run, instrument)
    names = list(run.generators)
    prefix = "certificate" if len(names) == 1 else f"certificate-{names.index(instrument) + 1}"
    folder = journal.folder(run_name)
    path = write_page(folder / page_name(prefix, run.serial(instrument)), page)
    recorded = [i.serial for i in run.instruments if i.name == instrument]
    corrected = [
        a.value for a in run.amendments if (a.kind, a.instrument) == ("serial", instrument)
    ]
    for wrong in {*recorded, *corrected} - {run.serial(instrument)}:
        with suppress(OSError):  # it names a unit that was never inspected
            (folder / page_name(prefix, wrong)).unlink()
    return path


def certificate_page(journal: Journal, run: Run, instrument: str) -> Iterator[str]:
    units = {unit.name: unit for unit in outline.units(run) if unit.name}
    if instrument not in units:
        cause = f"run {run.name} did not inspect '{instrument}'"
        raise InputError(cause, suggest(instrument, units))
    unit = units[instrument]
    inspections = journal.units(serial=unit.serial, lot=run.header.inspection.lot)
    this = next(u for u in inspections if (u.run, u.instrument) == (run.name, instrument))
    return render(
        "certificate.html",
        run=run,
        unit=unit,
        identifier=f"{run.name}-{list(units).index(instrument) + 1}",
        issued=time.time(),
        outcome=lot.outcome(this),
        by_decision=lot.outcome(this) != lot.measured_outcome(this),
        counts=_counts_instead(this, inspections),
        ambient=run_facts.ambient_text(run),
        methods=_methods(unit),
        basis=basis([unit]),
        departures=run_facts.departures(journal, run),
        notes=Notes(unit.rows),
        references=[i for i in run.instruments if i.name not in units],
    )


def _counts_instead(this: UnitSummary, inspections: list[UnitSummary]) -> UnitSummary | None:
    """A rehearsal and a real inspection never replace each other."""
    counts = lot.deciding([unit for unit in inspections if unit.simulated == this.simulated])
    return counts if this.serial and counts.run != this.run else None


def _methods(unit: outline.Unit) -> list[str]:
    """How it was measured and evaluated, each statement once."""
    steps: dict[str, list[outline.Row]] = {}
    for row in unit.rows:
        steps.setdefault(row.point.plan.step, []).append(row)
    lines = []
    for step, rows in steps.items():
        plan = rows[0].point.plan
        amount = f"{count_text(plan.blocks, 'block')} of {count_text(plan.readings, 'reading')}"
        held = " ".join(f"{name}: {text}." for name, text in _common_settings(rows))
        if not any(row.point.started for row in rows):
            amount = f"planned as {amount}"
        lines.append(
            f"Step {step}. {quantity_text(plan)} by {plan.meter}, {amount} a point. {held}"
        )
        lines += [f"{row.result.title}: {row.result.method}" for row in rows if row.result.method]
        sources = ((row.result.title, row.result.limits_source) for row in rows)
        lines += [f"{title}: limits from {source}." for title, source in sources if source]
    return list(dict.fromkeys(lines))


def _common_settings(rows: list[outline.Row]) -> list[tuple[str, str]]:
    """Those that held at every measured point of a step."""
    points = [row.point for row in rows if row.point.applied]
    if not points:
        return []
    common = {
        name: {
            key: value
            for key, value in held.items()
            if all(point.applied.get(name, {}).get(key) == value for point in points)
        }
        for name, held in points[0].applied.items()
    }
    return settings_text(common, points[0].plan.units)
