"""How a unit was measured, and what was left out: each statement once."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from guardband.journal.journal import Journal
from guardband.journal.procedure import Procedure
from guardband.journal.run import Run
from guardband.report import outline
from guardband.report.dossier import Dossier
from guardband.report.wording import (
    count_text,
    list_text,
    point_text,
    quantity_text,
    settings_text,
    time_text,
)


def extent(dossier: Dossier) -> list[str]:
    has = {
        output
        for each in dossier.record.counted
        for instrument in dossier.runs[each.run].instruments
        if instrument.name == each.instrument
        for output in instrument.outputs
    }
    # A unit can have been measured on more outputs than its lot's plan asks for.
    judged = {
        point.plan.axes.get("output")
        for each in dossier.record.counted
        for point in dossier.runs[each.run].points
        if point.plan.generator == each.instrument
        and any(result.decision for result in point.results)
    }
    plan = dossier.record.plan
    outputs = tuple(each for each in plan.outputs_left_out if each not in judged)
    return left_out(replace(plan, outputs_left_out=outputs), has)


def left_out(procedure: Procedure, has: Collection[str]) -> list[str]:
    """What a reader might take for inspected, and is not. `has` names the unit's outputs."""
    lines = [procedure.scope] if procedure.scope else []
    if procedure.left_out:
        lines.append(f"Left out for this model: {list_text(procedure.left_out)}.")
    if outputs := [each for each in procedure.outputs_left_out if not has or each in has]:
        lines.append(f"Not inspected: output{'s' * (len(outputs) > 1)} {list_text(outputs)}.")
    return lines


def methods(unit: outline.Unit, runs: Sequence[Run]) -> list[str]:
    steps: dict[str, list[outline.Row]] = {}
    for row in unit.rows:
        steps.setdefault(row.point.plan.step, []).append(row)
    lines = [
        f"Parameter {name}: {value}, in place of its default."
        for run in runs
        for name, value in run.header.parameters.items()
    ]
    for step, rows in steps.items():
        plan = rows[0].point.plan
        if plan.meter:
            amount = f"{count_text(plan.blocks, 'block')} of {count_text(plan.readings, 'reading')}"
            held = " ".join(f"{name}: {text}." for name, text in _common_settings(rows))
            whole = (row.point.started and not row.point.circumstances.stopped for row in rows)
            amount = amount if all(whole) else f"planned as {amount}"
            lines.append(
                f"Step {step}. {quantity_text(plan)} by {plan.meter}, {amount} a point. {held}"
            )
        lines += [f"{row.result.title}: {row.result.method}" for row in rows if row.result.method]
        sources = ((row.result.title, row.result.limits_source) for row in rows)
        lines += [f"{title}: limits from {source}." for title, source in sources if source]
    return list(dict.fromkeys(lines))


def room(journal: Journal, run: Run) -> str:
    """The range that sensors logged, which stands in place of what the operator stated."""
    logged = [v for each in journal.ambient(run.name) if each.unit == "°C" for v in each.values]
    if not logged:
        return ""
    humidity = run.header.inspection.humidity
    damp = "" if humidity is None else f", {100 * humidity:.3g} % relative humidity"
    return f"{min(logged):.1f} to {max(logged):.1f} °C as logged{damp}"


def circumstances(row: outline.Row) -> Iterator[str]:
    """Who answered, and where fewer blocks were taken than planned."""
    plan, how = row.point.plan, row.point.circumstances
    place = ", ".join(filter(None, (plan.step, point_text(plan))))
    if answer := how.answer:
        by = f" by {answer.by}" if answer.by else ""
        yield f"{place}: “{answer.request}” Answered{by} on {time_text(answer.time)}: {answer.text}"
    if how.stopped:
        yield f"{place}: {how.blocks} of {count_text(plan.blocks, 'block')} taken. {how.stopped}"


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
